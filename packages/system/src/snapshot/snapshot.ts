// The contents of a snapshot. Old snapshots must always open: docs/snapshots.md says what may
// change.
import type { ClockPhase, DeviceState, Drive } from '@am186/device';
import type { Entry } from '@am186/images';
import { MachineError } from '../machine-error.js';
import { isDrive } from '../probes.js';

/** The format that this release writes, and the newest that it reads. */
export const FORMAT_VERSION = 1;

/**
 * A whole machine at one moment, as plain data. It excludes the console's output and diagnostics.
 */
export interface Snapshot {
  /** The version of this format. Each device's state has a version of its own. */
  readonly version: number;
  /** The chip's name. */
  readonly chip: string;
  /** The board that the snapshot was taken on. */
  readonly board: {
    readonly name: string;
    /** For a board from a file: all that it describes, as JSON. */
    readonly hardware?: string;
    /** The modules and other files that the board file names, if any. They are never opened. */
    readonly files?: readonly string[];
  };
  /** The board's time: ticks since power-up, and ticks per second. */
  readonly boardClock: { readonly now: number; readonly hertz: number };
  /** How the processor's clock is divided from the board's. */
  readonly processorClock: ClockPhase;
  /** The chip's units, its bus and its processor, by name. */
  readonly units: Readonly<Record<string, DeviceState>>;
  /** The board's parts, by name. */
  readonly parts: Readonly<Record<string, DeviceState>>;
  /** What was sent to the console and still waits for the receiver. */
  readonly consoleInput: Uint8Array;
  /** What `setPin` drives or pulls. */
  readonly drivenPins: Readonly<Record<string, Drive>>;
  /** Whether the start address has been chosen since the last reset. */
  readonly isStarted: boolean;
  /** The start record of the last image that had one. */
  readonly startRecord?: Entry;
}

export function damaged(cause: string): MachineError {
  return new MachineError(`the snapshot is damaged: ${cause}`);
}

export function checkVersion(version: unknown): void {
  if (!isCount(version) || version === 0) throw damaged('it has no format version');
  if (version <= FORMAT_VERSION) return;
  throw new MachineError(
    `the snapshot has format version ${version}, and this release reads up to ${FORMAT_VERSION}; use a newer release`,
  );
}

/** Checks everything except the contents of each device's state, which the device itself checks. */
export function checkSnapshot(value: unknown): asserts value is Snapshot {
  if (!isRecord(value)) throw damaged('it is not a record');
  checkVersion(value.version);
  field('chip', value.chip, NAME);
  const board = field('board', value.board, RECORD);
  field('board.name', board.name, NAME);
  if (board.hardware !== undefined) field('board.hardware', board.hardware, TEXT);
  if (board.files !== undefined) field('board.files', board.files, NAMES);

  const time = field('boardClock', value.boardClock, RECORD);
  const now = field('boardClock.now', time.now, COUNT);
  field('boardClock.hertz', time.hertz, FREQUENCY);
  const phase = field('processorClock', value.processorClock, RECORD);
  field('processorClock.divisor', phase.divisor, DIVISOR);
  field('processorClock.time', phase.time, COUNT);
  if (field('processorClock.sourceTime', phase.sourceTime, COUNT) > now) {
    throw damaged('processorClock.sourceTime is later than boardClock.now');
  }

  checkStates('units', value.units);
  checkStates('parts', value.parts);
  field('consoleInput', value.consoleInput, BYTES);
  for (const [name, drive] of Object.entries(field('drivenPins', value.drivenPins, RECORD))) {
    field(`drivenPins.${name}`, drive, DRIVE);
  }
  field('isStarted', value.isStarted, FLAG);
  if (value.startRecord !== undefined) {
    const { cs, ip } = field('startRecord', value.startRecord, RECORD);
    field('startRecord.cs', cs, WORD);
    field('startRecord.ip', ip, WORD);
  }
}

function checkStates(path: string, states: unknown): void {
  for (const [name, state] of Object.entries(field(path, states, RECORD))) {
    field(`${path}.${name}.version`, field(`${path}.${name}`, state, RECORD).version, COUNT);
  }
}

type Kind<Value> = readonly [description: string, test: (value: unknown) => value is Value];

const RECORD: Kind<Record<string, unknown>> = ['a record', isRecord];
const COUNT: Kind<number> = ['a whole number', isCount];
const DRIVE: Kind<Drive> = ['a level', isDrive];
const NAME: Kind<string> = ['a name', (value) => typeof value === 'string'];
const TEXT: Kind<string> = ['text', NAME[1]];
const NAMES: Kind<string[]> = [
  'a list of names',
  (value): value is string[] => Array.isArray(value) && value.every(NAME[1]),
];
const FLAG: Kind<boolean> = ['true or false', (value) => typeof value === 'boolean'];
const BYTES: Kind<Uint8Array> = ['a Uint8Array', (value) => value instanceof Uint8Array];
const WORD: Kind<number> = [
  'a word',
  (value): value is number => isCount(value) && value <= 0xffff,
];
const DIVISOR: Kind<number> = [
  'a divisor',
  (value): value is number => isCount(value) && value > 0,
];
const FREQUENCY: Kind<number> = [
  'a frequency',
  (value): value is number => typeof value === 'number' && value > 0,
];

function field<Value>(path: string, value: unknown, [description, test]: Kind<Value>): Value {
  if (test(value)) return value;
  throw damaged(`${path} is ${value === undefined ? 'missing' : `not ${description}`}`);
}

function isCount(value: unknown): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}
