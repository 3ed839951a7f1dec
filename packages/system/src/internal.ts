// The board files' YAML reader, exported for scripts. Later releases may change it freely.
export { find, match, quote, SourceError, unknownName } from './board-file/errors.js';
export { QUOTE_HINT, readSource, type Source } from './board-file/source.js';
export { cleanText } from './board-file/text.js';
export { wholeNumber } from './board-file/values.js';
