import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { AnalyserView } from '../../protocol.js';
import { duration, instant } from '../format.js';
import { act, controller, focus, setAnalyserFocus } from '../store.js';
import { Choice, Panel } from '../widgets.js';
import { DIVISIONS, follow, goToEdge, onKey, placeCursor, zoom } from './analyser-moves.js';
import { ROW_HEIGHT, Trace, valueText } from './trace.js';
import './analyser.css';

export function Analyser({ view }: { view: AnalyserView }): VNode {
  const { span, end, cursor } = focus.value.analyser;
  const tools = (
    <>
      <span class="figure at" title="The cursor">
        {cursor === undefined ? '' : instant(cursor)}
      </span>
      <button
        type="button"
        aria-label="Last edge"
        title="Last edge"
        onClick={() => goToEdge(view, -1)}
      >
        ‹
      </button>
      <button
        type="button"
        aria-label="Next edge"
        title="Next edge"
        onClick={() => goToEdge(view, 1)}
      >
        ›
      </button>
      <button type="button" aria-label="Zoom out" onClick={() => zoom(view, 1)}>
        −
      </button>
      <span class="figure scale">{duration(span / DIVISIONS)}/div</span>
      <button type="button" aria-label="Zoom in" onClick={() => zoom(view, -1)}>
        +
      </button>
      <button type="button" aria-pressed={end === undefined} onClick={follow}>
        Follow
      </button>
      <Choice label="Add pin" among={view.choices} onChoose={(name) => show(name, true)} />
    </>
  );
  return (
    <Panel title="Analyser" class="analyser" tools={tools} rows={view.traces.length}>
      <div class="scroll">
        <div class="names">
          {view.traces.map(({ name, value, held }) => (
            <div key={name} style={{ height: `${ROW_HEIGHT}px` }}>
              <button
                type="button"
                class="plain"
                aria-label={`Remove ${name}`}
                onClick={() => show(name, false)}
              >
                ×
              </button>
              <b>{name}</b>
              <span class="dim">{held !== undefined && duration(held)}</span>
              <span>{value && valueText(value)}</span>
            </div>
          ))}
        </div>
        <Screen view={view} />
      </div>
    </Panel>
  );
}

function Screen({ view }: { view: AnalyserView }): VNode {
  const { span, cursor, columns } = focus.value.analyser;
  const box = useRef<HTMLDivElement>(null);
  const drag = useRef<{ x: number; end: number; hasMoved: boolean } | undefined>(undefined);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      setAnalyserFocus({ columns: Math.max(1, Math.floor(contentRect.width)) });
    });
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  const left = view.end - span;
  const columnOf = (time: number) => ((time - left) / span) * columns;
  const timeAt = ({ clientX }: MouseEvent) =>
    left + ((clientX - (box.current?.getBoundingClientRect().left ?? 0)) / columns) * span;
  const pointer = {
    onPointerDown({ clientX: x, pointerId }: PointerEvent) {
      box.current?.setPointerCapture(pointerId);
      drag.current = { x, end: view.end, hasMoved: false };
    },
    onPointerMove({ clientX }: PointerEvent) {
      const from = drag.current;
      if (from === undefined || (!from.hasMoved && Math.abs(clientX - from.x) < 3)) return;
      from.hasMoved = true;
      setAnalyserFocus({ end: from.end - ((clientX - from.x) / columns) * span });
    },
    onPointerUp(event: PointerEvent) {
      if (drag.current?.hasMoved === false) placeCursor(view, timeAt(event));
      drag.current = undefined;
    },
    onWheel(event: WheelEvent) {
      event.preventDefault();
      zoom(view, Math.sign(event.deltaY), timeAt(event));
    },
  };
  const line = (x: number, name: string) => (
    <line key={name + x} class={name} x1={x} x2={x} y2="100%" />
  );
  return (
    <div
      ref={box}
      class="screen"
      role="slider"
      aria-label="Time cursor"
      aria-valuenow={cursor ?? view.end}
      title="Click for a cursor, drag to pan, and turn the wheel to zoom. Keys: arrows, Page Up, Page Down, [, ], +, − and End"
      tabIndex={0}
      onKeyDown={(event) => onKey(event, view)}
      {...pointer}
    >
      <svg style={{ minHeight: `${view.traces.length * ROW_HEIGHT}px` }} aria-hidden="true">
        {Array.from({ length: DIVISIONS }, (_, n) =>
          line(Math.round((n * columns) / DIVISIONS) + 0.5, 'division'),
        )}
        {view.traces.map((trace, row) => (
          <Trace key={trace.name} trace={trace} row={row} />
        ))}
        {view.now < view.end && line(columnOf(view.now), 'now')}
        {cursor !== undefined && line(columnOf(cursor), 'cursor')}
      </svg>
    </div>
  );
}

function show(name: string, isShown: boolean): void {
  void act(() => controller.showPin(name, isShown));
}
