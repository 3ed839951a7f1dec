import type { CodeLocation } from '@am186/device';

/** A function, or one instruction that no symbol covers. */
export interface ProfiledCode {
  /** Its symbol, if it has one. */
  readonly name: string | undefined;
  /** The physical address at which it begins. */
  readonly address: number;
  /** The clocks of its own instructions and of interrupt entries into it. Callees are excluded. */
  readonly clocks: number;
  /** How many CALLs and interrupts landed in it. Jumps are not counted. */
  readonly calls: number;
  /** If it has a name, its clocks with those of its callees. Hardware interrupts are excluded. */
  readonly totalClocks?: number;
  /** The file and line of `address`, such as `main.c:12`, if they are known. */
  readonly sourceLine?: string;
}

/** A function, as reached through one chain of callers. */
export interface ProfiledPath {
  /** The index of its caller's path, which is earlier in the list. Undefined if it has no caller. */
  readonly caller: number | undefined;
  /** Its symbol, if it has one. */
  readonly name: string | undefined;
  /** The physical address at which it begins. Undefined if it has no symbol and was not called. */
  readonly address: number | undefined;
  /** The clocks of its own instructions, on this path. */
  readonly clocks: number;
}

/** One stack, at its deepest. */
export interface ProfiledStack {
  /** The segment that it is in. */
  readonly ss: number;
  /** The highest SP that it had. An SP of 0 above a full segment is 10000h. */
  readonly top: number;
  /** How far below `top` it reached. */
  readonly bytes: number;
  /** The instruction that first reached that depth, or before which an interrupt reached it. */
  readonly at: CodeLocation;
  /** The symbol at `at`, if there is one. */
  readonly label: string | undefined;
  /** The file and line of `at`, if they are known. */
  readonly sourceLine?: string;
  /** The clock at which that depth was first reached. */
  readonly clock: number;
}

/** The interrupts of one source and type. */
export interface ProfiledInterrupt {
  /** What raised them, named as in a trace. */
  readonly source: string;
  /** The number of their vector. */
  readonly type: number;
  /** Whether these were taken by reads of POLL, with no handler. */
  readonly isPolled: boolean;
  /** How many were taken. */
  readonly count: number;
  /** The worst latency, and the clock of its request. Undefined for exceptions and INT. */
  readonly worst: { readonly latency: number; readonly requestedAt: number } | undefined;
}

/** Where the time went while a profile was attached. Every figure of time is in processor clocks. */
export interface ProfileReport {
  /** The total time. */
  readonly clocks: number;
  /** How many instructions finished. A whole REP counts as one. */
  readonly instructions: number;
  /** These add up to `clocks`. `waiting` is time spent on other bus masters, ready and reset. */
  readonly processor: Readonly<Record<'running' | 'halted' | 'waiting', number>>;
  /** These add up to `clocks` too. */
  readonly bus: Readonly<Record<'cpu' | 'dma' | 'refresh' | 'external' | 'idle', number>>;
  /** The busiest first. Their clocks add up to `processor.running`. */
  readonly code: readonly ProfiledCode[];
  /** The call tree. Its clocks add up to `processor.running` too. A `Profile` always gives it. */
  readonly paths?: readonly ProfiledPath[];
  /** The deepest first. */
  readonly stacks: readonly ProfiledStack[];
  /** By type. */
  readonly interrupts: readonly ProfiledInterrupt[];
}
