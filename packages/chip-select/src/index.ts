export { ChipSelect, type SelectPin } from './chip-select.js';
