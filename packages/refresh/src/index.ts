export { Refresh, type RefreshPins } from './refresh.js';
export { CDRAM, EDRAM, MDRAM } from './registers.js';
