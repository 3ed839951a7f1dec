export { WDTCON } from './registers.js';
export { Watchdog, type WatchdogOptions, type WatchdogPins } from './watchdog.js';
