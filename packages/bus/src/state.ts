import { NEVER } from '@am186/device';
import { NO_WAIT, type Wait } from './wait.js';

/** What the bus knows of HOLD. */
interface HoldState {
  isRequested: boolean;
  /** Whether the external master has the bus. It keeps it even after HLDA is withdrawn. */
  isHeld: boolean;
  isAcknowledged: boolean;
  since: number;
  /** When HOLD will have been low for a clock. */
  endsAt: number;
}

/** What the bus knows of RES. It is the one thing that outlasts a reset. */
export interface ResetState {
  isLow: boolean;
  /** Whether a fall has yet to be acted on. */
  hasFallen: boolean;
  isAsserted: boolean;
}

/** What the arbiter saves. Levels are here too, because what drives them may be restored later. */
export interface ArbiterState {
  isReady: boolean;
  processorHasBus: boolean;
  isProcessorHalted: boolean;
  /** When the work done so far ends, leaving out a wait or a hold that is under way. */
  busyUntil: number;
  /** The end of the processor's last instruction, before any turn stretched it. */
  boundaryAt: number;
  /** The first clock at which another turn may start. */
  turnFrom: number;
  /** Whether something fell due while the processor had the bus. */
  isDeferred: boolean;
  /** Whether the instruction under way has met a wait, and the clocks that it has gained. */
  isStretched: boolean;
  gainedClocks: number;
  isWaiting: boolean;
  wait: Wait;
  hold: HoldState;
  reset: ResetState;
}

/** The address bits that external parts take from PIO pads. */
export interface PadBits {
  readonly mask: number;
  readonly levels: number;
}

/** The faults under internal memory, which may be only a step on the way to a legal setting. */
export interface OverlapState {
  /** A key for each that stands. No message is saved, so that its words are free to change. */
  faults: string[];
  reportAt: number;
  showsReads: boolean;
}

/** Stands for a word of the control block that there is none of. */
export const NO_SLOT = -1;

/** What the control block saves. */
export interface BlockState {
  /** The word that the block's last access read, if its register has no reset value; or `NO_SLOT`. */
  suspectSlot: number;
}

/** All that the bus saves beside its registers. */
export interface BusState extends ArbiterState, BlockState {
  pads: PadBits;
  overlaps: OverlapState;
  wasAdenLow: boolean;
}

/** A free bus at clock 0. */
export const IDLE: BusState = {
  isReady: true,
  processorHasBus: false,
  isProcessorHalted: false,
  busyUntil: 0,
  boundaryAt: 0,
  turnFrom: 0,
  isDeferred: false,
  isStretched: false,
  gainedClocks: 0,
  isWaiting: false,
  wait: NO_WAIT,
  hold: { isRequested: false, isHeld: false, isAcknowledged: false, since: 0, endsAt: NEVER },
  reset: { isLow: false, hasFallen: false, isAsserted: false },
  pads: { mask: 0, levels: 0 },
  overlaps: { faults: [], reportAt: NEVER, showsReads: false },
  wasAdenLow: false,
  suspectSlot: NO_SLOT,
};
