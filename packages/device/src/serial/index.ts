export { ByteFeeder, type ByteFeederSpec, type ByteFeederState } from './byte-feeder.js';
export {
  beginFrame,
  dataOf,
  endOf,
  type Frame,
  type FrameFormat,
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
export { Receiver, type ReceiverState } from './receiver.js';
export {
  TimedBreakReceiver,
  type TimedBreakSpec,
  type TimedBreakState,
} from './timed-break-receiver.js';
