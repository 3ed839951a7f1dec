// The types of the module that generate.ts writes. It is imported as `#interpreter`.

/** The execution unit. Generated code uses these two members, and calls its `Helper` methods. */
interface Unit {
  readonly slots: Int32Array;
  readonly memory: DataView;
}

/** The slow path of one variant of an instruction. */
export interface Handler {
  /** Carries out the instruction, once its bytes are taken and its idle clocks are spent. */
  readonly run: (unit: Unit, head: number, tail: number, descriptor: number) => void;
  /** For a string instruction: one element under a REP prefix. */
  readonly runElement: ((unit: Unit) => void) | undefined;
  /** The fast path of a REP: runs elements while the budget lasts and memory is directly mapped. */
  readonly runElements: ((unit: Unit) => void) | undefined;
  readonly idleClocks: number;
  /** What takes the place of `idleClocks` under a REP prefix. */
  readonly repeatClocks: number;
  /** The bytes in one element of a string instruction. */
  readonly elementSize: number;
  /** The idle clocks of one element. */
  readonly elementClocks: number;
  readonly bulk: 'copy' | 'fill' | 'compare' | 'scan' | undefined;
  readonly alwaysJumps: boolean;
  readonly isPrefix: boolean;
  /** Whether `locateOperand` must run first. */
  readonly isMemory: boolean;
}

/**
 * Descriptors, by an instruction's first two bytes, plus 10000h on an 8-bit bus. 0 until first
 * decoded. Two more such tables follow, by `Slot.tracedBranches`, which lack the traced branches.
 */
export const descriptors: Int32Array;

/** By variant number. */
export const HANDLERS: readonly Handler[];

/** The fast path as a WebAssembly module, in base 64. It needs the `STANDARD_LAYOUT`. */
export const FAST_PATH_MODULE: string;
/** The same for the fast path of `enterHandler`. */
export const ENTRY_MODULE: string;

/** Runs common instructions until the budget is spent or one needs the slow path. Returns 0. */
export function runFastPath(unit: Unit): number;
export function setFetchSpeed(unit: Unit, cycleClocks: number): void;
export function takeBytes(unit: Unit, length: number): void;
export function spend(unit: Unit, clocks: number): void;
export function locateOperand(unit: Unit, head: number, descriptor: number): void;
export function enterHandler(unit: Unit, type: number): void;
export function readFlags(unit: Unit): number;
export function writeFlags(unit: Unit, flags: number): void;
