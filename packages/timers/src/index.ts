export {
  T0CMPA,
  T0CMPB,
  T0CNT,
  T0CON,
  T1CMPA,
  T1CMPB,
  T1CNT,
  T1CON,
  T2CMPA,
  T2CNT,
  T2CON,
} from './registers.js';
export { Timers, type TimersOptions, type TimersPins } from './timers.js';
