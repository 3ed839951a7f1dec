// The run controls, each with its key.
import type { Motion } from '../protocol.js';
import { act, controller, frame, setFocus } from './store.js';

export interface Command {
  readonly name: string;
  /** As `aria-keyshortcuts` spells it. */
  readonly key: string;
  /** An SVG path in a box of 16. */
  readonly icon: string;
  perform(): Promise<unknown>;
}

const move = (motion: Motion) => () => controller.move(motion);

const RUN: Command = { name: 'Run', key: 'F8', icon: 'M4 2.5v11l9-5.5z', perform: move('run') };
const PAUSE: Command = {
  name: 'Pause',
  key: 'F8',
  icon: 'M5 3v10M11 3v10',
  perform: () => controller.pause(),
};

const OTHERS: readonly Command[] = [
  { name: 'Step', key: 'F7', icon: 'M3 3v10l7-5zM13 3v10', perform: move('step') },
  {
    name: 'Step over',
    key: 'F10',
    icon: 'M2 10a6 6 0 0 1 12-1M14 5v4h-4M8 13v.1',
    perform: move('step-over'),
  },
  { name: 'Step back', key: 'Shift+F7', icon: 'M13 3v10L6 8zM3 3v10', perform: move('step-back') },
  { name: 'Run back', key: 'Shift+F8', icon: 'M12 2.5v11L3 8z', perform: move('run-back') },
  {
    name: 'Reset',
    key: 'F2',
    icon: 'M3 6a5.5 5.5 0 1 1 0 4M3 2v4h4',
    perform: () => controller.reset(),
  },
];

export function commandsNow(): readonly Command[] {
  return [frame.value?.status.isRunning ? PAUSE : RUN, ...OTHERS];
}

export function perform(command: Command): void {
  void act(() => {
    setFocus({ code: undefined });
    return command.perform();
  });
}

export function commandFor({
  key,
  shiftKey,
  ctrlKey,
  altKey,
  metaKey,
}: KeyboardEvent): Command | undefined {
  if (ctrlKey || altKey || metaKey) return undefined;
  return commandsNow().find((command) => command.key === `${shiftKey ? 'Shift+' : ''}${key}`);
}
