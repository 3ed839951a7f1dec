export { parseAddress, parseEntry } from './address.js';
export { pairImages, swapBytes } from './byte-lanes.js';
export { findChipBase } from './chip-offsets.js';
export { type DumpFault, findDumpFault, findRepeatSize } from './dump-faults.js';
export { MAX_IMAGE_FILE_SIZE } from './file-size.js';
export type {
  Entry,
  Image,
  ImageLines,
  ImageOptions,
  ImageSymbol,
  InitialRegisters,
  ReadOptions,
  Segment,
} from './image.js';
export { ImageError } from './image-error.js';
export type { LineRange, LineTable, SourceFile } from './lines/line-table.js';
export { placeImage } from './place-image.js';
export type { Program } from './programs/program.js';
export { readProgram } from './programs/read-program.js';
export { readImage } from './read-image.js';
export { locateSources } from './symbols/locate-sources.js';
export { type PlaceOptions, placeSymbols, type SymbolPlacement } from './symbols/place-symbols.js';
export { readSymbols, type SymbolOptions } from './symbols/read-symbols.js';
export {
  joinSymbols,
  type SymbolEntry,
  type Symbols,
  sourceLineAt,
  symbolsOf,
} from './symbols/symbols.js';
