import { NEVER } from '@am186/device';

/** One timer's state apart from its registers. */
export interface TimerState {
  /** TMRIN as the timer last saw it. Timer 2 has no such pin, and always sees it high. */
  isInputHigh: boolean;
  /** With EXT: a rise of TMRIN waits for the next tick. */
  hasEdge: boolean;
  /** With RTG: the first rise of TMRIN has happened. */
  isTriggered: boolean;
  /**
   * The clock on which the last maximum makes the output low, or `NEVER`. Without ALT, it is the
   * one low clock. With ALT, it is the first low clock while maximum B is in use, and the last low
   * clock once B has ended.
   */
  outputLowAt: number;
  /** The control register was read with EN set, and has not been written since. */
  wasReadAsOn: boolean;
  /** The end of the grace period for writing the count and the maximums, or `NEVER`. */
  needsRegistersAt: number;
  /** The end of the grace period for switching TMRIN from PIO to the timer, or `NEVER`. */
  needsInputAt: number;
  /** The end of the grace period for turning on timer 2 as the prescaler, or `NEVER`. */
  needsPrescalerAt: number;
  /** The timer has been on since reset. */
  wasEnabled: boolean;
}

/** The unit's state apart from its registers. */
export interface TimersState {
  /** The clock of the first tick (every fourth clock) that the registers do not include yet. */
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

/** The state after reset. `onReset` fills in the time and the levels of the inputs. */
export const RESET_STATE: TimersState = { nextTick: 0, timer0: IDLE, timer1: IDLE, timer2: IDLE };
