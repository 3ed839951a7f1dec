// The processor's saved state. Snapshots must open in every later release, so it is in the chip's
// terms and holds no slot number or table position.
import { checkState, type DeviceState, StateError } from '@am186/device';
import { decode } from './instructions/decode.js';
import { REP, REPNE } from './instructions/strings.js';

/** The interrupt shadow: which interrupts the last instruction inhibits until the next has run. */
export type Shadow = 'nothing' | 'maskable' | 'everything';

const SHADOWS: readonly Shadow[] = ['nothing', 'maskable', 'everything'];

/** The prefix bytes for ES, CS, SS and DS. */
export const SEGMENT_PREFIXES: readonly number[] = [0x26, 0x2e, 0x36, 0x3e];

/** The execution unit's state, apart from the registers. */
export interface Progress {
  readonly isHalted: boolean;
  readonly isTraceDue: boolean;
  readonly queue: {
    /** The queue's fill level, `Slot.prefetched`. */
    readonly halfClocksAhead: number;
    /** The length of the last fetch cycle. */
    readonly fetchClocks: number;
    /** `PrefetchQueue.copiedBytes`: bytes from IP on that were fetched before memory changed. */
    readonly keptBytes: readonly number[];
  };
  /** The string instruction that is part way through; its opcode is 0 if there is none. */
  readonly repeat: {
    readonly opcode: number;
    /** F2h or F3h. */
    readonly prefix: number;
    /** The byte of its segment override, or 0. */
    readonly segmentPrefix: number;
    readonly isLocked: boolean;
    /** IP after it. The saved registers have IP at its first prefix. */
    readonly nextIp: number;
  };
}

/** What decides which interrupt comes next. */
export interface InterruptState {
  readonly shadow: Shadow;
  readonly isIntrHigh: boolean;
  readonly isNmiPending: boolean;
}

export interface CpuState extends DeviceState, Progress, InterruptState {
  readonly registers: Readonly<Record<string, number>>;
  readonly instructions: number;
}

/** Checks the shape of a saved state, and the values that could make a later run hang or throw. */
export function checkCpuState(
  name: string,
  saved: unknown,
  model: CpuState,
): asserts saved is CpuState {
  checkState(name, saved, model);
  const { shadow, queue, repeat } = saved;
  const checks = {
    shadow: SHADOWS.includes(shadow),
    'queue.halfClocksAhead': isBetween(queue.halfClocksAhead, 0, 1 << 20),
    'queue.fetchClocks': isBetween(queue.fetchClocks, 1, 1 << 16),
    'queue.keptBytes': queue.keptBytes.every((byte) => isBetween(byte, 0, 0xff)),
    'repeat.opcode': repeat.opcode === 0 || isStringOpcode(repeat.opcode),
    'repeat.prefix': repeat.opcode === 0 || repeat.prefix === REP || repeat.prefix === REPNE,
    'repeat.segmentPrefix': [0, ...SEGMENT_PREFIXES].includes(repeat.segmentPrefix),
  };
  for (const [path, isValid] of Object.entries(checks)) {
    if (!isValid)
      throw new StateError(`${name}.${path}: the saved state has a value that cannot be`);
  }
}

function isBetween(value: number, lowest: number, highest: number): boolean {
  return Number.isInteger(value) && value >= lowest && value <= highest;
}

function isStringOpcode(opcode: number): boolean {
  return isBetween(opcode, 0, 0xff) && decode(opcode, 0).variant.form.repeated !== undefined;
}
