// The page's state, and its connection to the worker.
import { type Signal, signal } from '@preact/signals';
import { type Remote, wrap } from 'comlink';
import type { Focus, Frame } from '../protocol.js';
import type { Controller } from '../worker/controller.js';

/** Lines for the user, above the panels. */
export interface Message {
  readonly isError: boolean;
  readonly lines: readonly string[];
}

const FRAME_MILLISECONDS = 50;

const worker = new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' });
worker.addEventListener('error', (event) => fail(event.message ?? 'the emulator did not load'));

export const controller: Remote<Controller> = wrap<Controller>(worker);
export const frame: Signal<Frame | undefined> = signal();
export const message: Signal<Message | undefined> = signal();
export const focus: Signal<Focus> = signal({
  code: undefined,
  memory: 0,
  unit: 'timers',
  analyser: { span: 0.002, end: undefined, cursor: undefined, columns: 400 },
});

let printer: (frame: Frame, isNewMachine: boolean) => Promise<void> = async () => {};
let wake = () => {};
let isStale = false;
let lastAction = Promise.resolve(true);
let unfinishedActions = 0;

/**
 * Sets the console's callback. It gets each frame's output once, and the next frame waits for it.
 */
export function setPrinter(print: typeof printer): void {
  printer = print;
}

export function setFocus(changes: Partial<Focus>): void {
  focus.value = { ...focus.value, ...changes };
  refresh();
}

export function setAnalyserFocus(changes: Partial<Focus['analyser']>): void {
  setFocus({ analyser: { ...focus.value.analyser, ...changes } });
}

/**
 * Runs a user action. If it fails, shows the error and returns false. Actions run one at a time, in
 * order, so that fast and slow typing have the same result.
 */
export function act(action: () => Promise<unknown>): Promise<boolean> {
  unfinishedActions++;
  lastAction = lastAction.then(() => attempt(action));
  return lastAction;
}

export function isActing(): boolean {
  return unfinishedActions > 0;
}

/** Fetches frames for the life of the page: continuously while the machine runs, else on demand. */
export async function watch(): Promise<never> {
  for (;;) {
    isStale = false;
    // After an error, wait for the user, who may open something else.
    const isRunning = await takeFrame().catch(fail);
    if (isStale) continue;
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (isRunning) setTimeout(resolve, FRAME_MILLISECONDS);
    });
  }
}

async function attempt(action: () => Promise<unknown>): Promise<boolean> {
  try {
    await action();
    return true;
  } catch (error) {
    fail(error);
    return false;
  } finally {
    unfinishedActions--;
    refresh();
  }
}

/** Fetches and shows a frame. Returns whether the machine is running. */
async function takeFrame(): Promise<boolean> {
  const next = await controller.getFrame(focus.value);
  const isNewMachine = next.serial !== frame.value?.serial;
  frame.value = next;
  await printer(next, isNewMachine);
  return next.status.isRunning;
}

function refresh(): void {
  isStale = true;
  wake();
}

function fail(error: unknown): void {
  const text = error instanceof Error ? error.message : String(error);
  message.value = { isError: true, lines: [text] };
}
