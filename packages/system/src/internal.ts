// The YAML reader of board files, which scripts share. Later releases may change it freely.
export { find, Mistake, match, quote, unknownName } from './board-file/mistake.js';
export { QUOTE_HINT, readSource, type Source } from './board-file/source.js';
export { cleanText } from './board-file/text.js';
export { wholeNumber } from './board-file/values.js';
