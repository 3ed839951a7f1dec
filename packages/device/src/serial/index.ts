export {
  dataOf,
  endOf,
  type Frame,
  fill,
  firstStopBit,
  hasParityError,
  isBitHigh,
  isHighAt,
  isUnderWay,
  lengthOf,
  middleOf,
  NO_FRAME,
  nextEdge,
  type Parity,
  sampleEdge,
} from './frame.js';
export { LazyLine, type LineSpec } from './lazy-line.js';
