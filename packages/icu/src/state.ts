import { NEVER } from '@am186/device';
import { REQST } from './registers.js';

/** Means "no address" or "no value" in the state. */
export const NONE = -1;

/** The unit's state apart from its registers. Sets of sources have the layout of master mode. */
export interface IcuState {
  /**
   * The level of SLAVE. Input levels are saved, because a restore must not read other devices'
   * pins.
   */
  isSlave: boolean;
  /** Which of INT0-INT4 and SPI are high. */
  highInputs: number;
  /** The pins that have not been low since their last acknowledge, so their edge is used up. */
  spentEdges: number;
  /** The requests of DMA and the watchdog. Those of the timers are in INTSTS. */
  latchedRequests: number;
  /**
   * For the missing-EOI check: by source, the stack top that its handler's IRET returns to, or
   * `NONE`.
   */
  stackTops: number[];
  /**
   * The value of the last EOI that matched no source in service, since the last acknowledge; or
   * `NONE`.
   */
  idleEoi: number;
  /** The end of the grace period of each shared pin's pin-mux check, or `NEVER`. */
  needsPinAt: { INT2: number; INT4: number };
}

/** The state after reset, with every input low. */
export const RESET_STATE: IcuState = {
  isSlave: false,
  highInputs: 0,
  spentEdges: 0,
  latchedRequests: 0,
  stackTops: new Array<number>(REQST.SPI.high + 1).fill(NONE),
  idleEoi: NONE,
  needsPinAt: { INT2: NEVER, INT4: NEVER },
};
