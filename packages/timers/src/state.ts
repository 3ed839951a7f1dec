import { NEVER } from '@am186/device';

/** What one timer holds beside its registers. */
export interface TimerState {
  /** TMRIN as the timer last saw it. Timer 2 has no such pin, and always sees it high. */
  isInputHigh: boolean;
  /** With EXT: a rise of TMRIN waits for the next tick. */
  hasEdge: boolean;
  /** With RTG: the first rise of TMRIN has come. */
  isTriggered: boolean;
  /** The clock of the latest low pulse of the output, or the first or last of phase B; or `NEVER`. */
  outputLowAt: number;
  /** The control register was read with EN set, and has not been written since. */
  wasReadAsOn: boolean;
  /** When undefined registers are, or were, reported; or `NEVER`. */
  needsRegistersAt: number;
  /** When a TMRIN that is cut off is, or was, reported; or `NEVER`. */
  needsInputAt: number;
  /** When a prescaler that was never on is, or was, reported; or `NEVER`. */
  needsPrescalerAt: number;
  /** The timer has been on since reset. */
  wasEnabled: boolean;
}

/** What the unit holds beside its registers. */
export interface TimersState {
  /** The first tick of the divide-by-four that the registers do not include yet. */
  nextTick: number;
  readonly timer0: TimerState;
  readonly timer1: TimerState;
  readonly timer2: TimerState;
}

const IDLE: TimerState = {
  isInputHigh: true,
  hasEdge: false,
  isTriggered: false,
  outputLowAt: NEVER,
  wasReadAsOn: false,
  needsRegistersAt: NEVER,
  needsInputAt: NEVER,
  needsPrescalerAt: NEVER,
  wasEnabled: false,
};

/** The state after reset, but for the time and the levels of the inputs. */
export const RESET_STATE: TimersState = { nextTick: 0, timer0: IDLE, timer1: IDLE, timer2: IDLE };
