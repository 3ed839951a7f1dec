import type { CodeLocation, Diagnostic, Space } from '@am186/device';
import type { RunResult } from '@am186/system';

/** A range to watch for data cycles of the processor or of DMA. */
export interface Watchpoint {
  /** A physical address, or a port. */
  readonly address: number;
  /** In bytes. Default: 1. */
  readonly length?: number;
  /** Default: `write`. */
  readonly on?: 'write' | 'read' | 'access';
  /** Default: `memory`. */
  readonly space?: Space;
}

/** An event to stop at: the entry into the handler of an interrupt type, or a diagnostic. */
export type Catchpoint =
  | { readonly on: 'interrupt'; readonly type: number }
  | {
      readonly on: 'diagnostic';
      /** Default: any. */
      readonly code?: string;
    };

/** Why the machine stopped. A run that reached its destination gives `step`. */
export type Stop =
  | { readonly why: 'breakpoint'; readonly address: number }
  | {
      readonly why: 'watchpoint';
      /** The first watched address that the access touched. */
      readonly address: number;
      readonly watchpoint: Watchpoint;
    }
  | {
      readonly why: 'interrupt';
      /** The instruction that raised it, or else the one that would have run next. */
      readonly from: CodeLocation;
      readonly catchpoint: Catchpoint;
    }
  | { readonly why: 'diagnostic'; readonly diagnostic: Diagnostic; readonly catchpoint: Catchpoint }
  | { readonly why: RunResult | 'step' | 'start-of-history' };
