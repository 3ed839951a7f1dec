import type { CodeLocation } from '@am186/device';

/** How a function or a handler was entered. */
export interface FrameEntry {
  /** The instruction or the event, named as in `Cpu.traceBranches`. */
  readonly kind: 'call' | 'far-call' | 'int' | 'exception' | 'request' | 'nmi' | 'trace';
  /** For a handler, its interrupt type. */
  readonly type?: number;
  /** For a handler, what raised the interrupt, named as in a trace. */
  readonly source?: string;
}

/** One running function or handler. A call stack lists them innermost first. */
export interface StackFrame {
  /** CS:IP for the innermost frame, and otherwise the address that the inner frame returns to. */
  readonly location: CodeLocation;
  /**
   * The instruction to name: the CALL, the INT or the one that trapped. For the innermost frame and
   * an interrupted one, it is `location`.
   */
  readonly site: CodeLocation;
  /** The physical address at which the function or handler was entered, if that was seen. */
  readonly entry: number | undefined;
  /** How it was entered. Undefined for the outermost frame. */
  readonly enteredBy: FrameEntry | undefined;
  /** SS in this frame. */
  readonly ss: number;
  /** SP now for the innermost frame, and otherwise with the inner frame's return address popped. */
  readonly sp: number;
  /** Set on the outermost frame if it may have callers that were not seen. */
  readonly hasUnknownCallers?: boolean;
}
