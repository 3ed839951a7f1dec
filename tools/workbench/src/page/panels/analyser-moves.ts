// Panning, zooming and cursor movement in the analyser.
import type { AnalyserView } from '../../protocol.js';
import { act, controller, focus, frame, setAnalyserFocus } from '../store.js';

export const DIVISIONS = 10;
/** The seconds across the screen, in steps of 1, 2 and 5, from 200 ns to 50 s. */
const SPANS = [-7, -6, -5, -4, -3, -2, -1, 0, 1]
  .flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)))
  .slice(1);

export function onKey(event: KeyboardEvent, view: AnalyserView): void {
  const { span, cursor = view.end } = focus.value.analyser;
  const nudge = span / (event.shiftKey ? DIVISIONS : 10 * DIVISIONS);
  const actions: Record<string, (() => void) | undefined> = {
    ArrowLeft: () => placeCursor(view, cursor - nudge),
    ArrowRight: () => placeCursor(view, cursor + nudge),
    PageUp: () => setAnalyserFocus({ end: view.end - span / 2 }),
    PageDown: () => setAnalyserFocus({ end: view.end + span / 2 }),
    '+': () => zoom(view, -1),
    '=': () => zoom(view, -1),
    '-': () => zoom(view, 1),
    '[': () => goToEdge(view, -1),
    ']': () => goToEdge(view, 1),
    End: follow,
  };
  if (event.ctrlKey || event.metaKey || actions[event.key] === undefined) return;
  event.preventDefault();
  actions[event.key]?.();
}

/**
 * Places the cursor. The view stops following the machine, and pans only to keep the cursor
 * visible.
 */
export function placeCursor({ end }: AnalyserView, time: number): void {
  const { span } = focus.value.analyser;
  const cursor = Math.max(0, time);
  setAnalyserFocus({ cursor, end: Math.max(cursor, Math.min(end, cursor + span)) });
}

export function goToEdge({ end }: AnalyserView, way: -1 | 1): void {
  void act(async () => {
    const { span, cursor: from = way < 0 ? end : end - span } = focus.value.analyser;
    const cursor = await controller.findEdge(from, way);
    if (cursor === undefined) return;
    const isInSight = cursor > end - span && cursor < end;
    setAnalyserFocus({ cursor, end: isInSight ? end : cursor + span / 2 });
  });
}

/** The time `around` stays where it is on the screen. By default that is the cursor. */
export function zoom({ end }: AnalyserView, steps: number, around?: number): void {
  const { span: old, cursor, end: pinned } = focus.value.analyser;
  const span = SPANS[SPANS.indexOf(old) + steps] ?? old;
  const fixed = around ?? cursor ?? end;
  const isFollowing =
    pinned === undefined && (around === undefined || frame.value?.status.isRunning);
  setAnalyserFocus({ span, end: isFollowing ? undefined : fixed + ((end - fixed) * span) / old });
}

export function follow(): void {
  setAnalyserFocus({ end: undefined, cursor: undefined });
}
