export { ChipSelect, type ChipSelectOptions, type SelectPin } from './chip-select.js';
