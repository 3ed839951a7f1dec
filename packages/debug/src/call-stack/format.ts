import { hex, printable } from '@am186/device';
import type { Symbols } from '@am186/images';
import { formatPlace } from '../place.js';
import type { StackFrame } from './stack-frame.js';

/** How many frames are shown from each end of a deep stack. */
const INNERMOST_SHOWN = 12;
const OUTERMOST_SHOWN = 4;

/** A call stack as one line a frame. The middle of a deep stack is replaced by a count. */
export function formatCallStack(frames: readonly StackFrame[], symbols?: Symbols): string[] {
  const line = (n: number) => `#${String(n).padEnd(2)} ${describe(frames[n], symbols)}`;
  const lines = (first: number, length: number) =>
    Array.from({ length }, (_, n) => line(first + n));
  const omitted = frames.length - INNERMOST_SHOWN - OUTERMOST_SHOWN;
  const shown =
    omitted <= 1
      ? lines(0, frames.length)
      : [
          ...lines(0, INNERMOST_SHOWN),
          `... ${omitted} more frames`,
          ...lines(INNERMOST_SHOWN + omitted, OUTERMOST_SHOWN),
        ];
  return frames.at(-1)?.hasUnknownCallers
    ? [...shown, '... earlier calls were not recorded']
    : shown;
}

function describe({ site, enteredBy }: StackFrame, symbols: Symbols | undefined): string {
  const { type, source } = enteredBy ?? {};
  const handler = type === undefined ? '' : `, in the handler of type ${hex(type, 2)} (${source})`;
  return printable(formatPlace(site, symbols) + handler);
}
