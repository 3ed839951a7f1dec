// The saved state of the bus. Snapshots hold these keys, so they cannot be renamed.
import { NEVER } from '@am186/device';
import { NO_WAIT, type Wait } from './arbitration/ready-wait.js';

/** The state of the HOLD and HLDA handshake. */
interface HoldState {
  isRequested: boolean;
  /** Whether the external master has the bus. It keeps it even after HLDA is withdrawn. */
  isHeld: boolean;
  isAcknowledged: boolean;
  /** When the hold began. */
  since: number;
  /** When HOLD will have been low for a clock. */
  endsAt: number;
}

/** The state of the RES pin. It is the only state that a reset does not clear. */
export interface ResetState {
  isLow: boolean;
  /** Whether RES has fallen and the bus has not yet acted on it. */
  hasFallen: boolean;
  /** Whether the chip is being held in reset. */
  isAsserted: boolean;
}

/**
 * The arbiter's state. It includes pin levels, because their drivers may be restored after the bus.
 */
export interface ArbiterState {
  isReady: boolean;
  /** Whether the processor is running ahead of the clock, so that other masters must wait. */
  processorHasBus: boolean;
  isProcessorHalted: boolean;
  /**
   * When the cycles that have run so far end, not counting a wait or a hold that is in progress.
   */
  busyUntil: number;
  /** The end of the processor's last instruction, before any bus grant lengthened it. */
  boundaryAt: number;
  /** The first clock at which the bus may be granted again. A "turn" is a bus grant. */
  turnFrom: number;
  /**
   * Whether a request fell due while the processor owned the bus, and is waiting for its release.
   */
  isDeferred: boolean;
  /** Whether a cycle of the current instruction has had to wait for ready. */
  isStretched: boolean;
  /** The extra wait states of those cycles, which are added to the instruction when it ends. */
  gainedClocks: number;
  /** Whether a cycle is waiting for ready now. */
  isWaiting: boolean;
  wait: Wait;
  hold: HoldState;
  reset: ResetState;
}

/** The address bits that external parts take from PIO pads, and the levels of those pads. */
export interface PadBits {
  readonly mask: number;
  readonly levels: number;
}

/** The state of the deferred check for illegal overlaps with internal memory. */
export interface OverlapState {
  /** A key for each current fault. Messages are not saved, so that their wording can change. */
  faults: string[];
  /** When the grace period ends, or `NEVER`. */
  reportAt: number;
  /** The level of SHOW_READ at the last check. */
  showsReads: boolean;
}

/** A slot index that refers to no word of the control block. */
export const NO_SLOT = -1;

/** What the control block saves. */
export interface BlockState {
  /**
   * For `undefined-register`: the slot (word index) that the block's last access read, if that
   * register has no reset value. Otherwise `NO_SLOT`. A write to the same slot next would be a
   * read-modify-write of a value that may be undefined.
   */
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
