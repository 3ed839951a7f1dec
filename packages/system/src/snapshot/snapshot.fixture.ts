import { createHash } from 'node:crypto';
import type { Machine, Snapshot } from '../index.js';
import { boardWith, firmware, KB, loaded } from '../machine.fixture.js';

export const SMALL = boardWith(KB, 4 * KB);
export const TYPED = 'The quick brown fox jumps over the lazy dog';

/** The workout on a small board, with input waiting. */
export function busy(clocks: number, chip = 'am186er'): Machine {
  const machine = loaded(firmware('workout'), { chip, board: SMALL });
  machine.console.send(TYPED);
  machine.run({ clocks });
  return machine;
}

/** With each memory as a digest, which is quick to compare and short in a failure. */
export function digest(snapshot: Snapshot): unknown {
  const hash = (_: string, value: unknown) =>
    value instanceof Uint8Array ? createHash('sha1').update(value).digest('hex') : value;
  return JSON.parse(JSON.stringify(snapshot, hash));
}
