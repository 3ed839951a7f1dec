export { StartStopChipSelect, type StartStopChipSelectPins } from './start-stop-chip-select.js';
