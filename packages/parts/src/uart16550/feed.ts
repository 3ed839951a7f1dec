import { NEVER } from '@am186/device';
import {
  endOf,
  type Frame,
  fill,
  firstStopBit,
  isUnderWay,
  middleOf,
  NO_FRAME,
} from '@am186/device/serial';
import { begin } from './format.js';
import { put, type ReceiveQueue } from './receive-queue.js';

/** The bytes given to `receive`. They are sent in the part's own format, so need no sampling. */
export interface Feed {
  /** Those that have not arrived. The first may be on the line. */
  readonly bytes: number[];
  readonly frame: Frame;
  /** Only the rest of the frame's stop bits is to come. */
  hasArrived: boolean;
}

/** Nothing to send. */
export const EMPTY_FEED: Readonly<Feed> = { bytes: [], frame: NO_FRAME, hasArrived: false };

/** When `runFeed` next has work. */
export function feedDeadline({ frame, hasArrived }: Feed): number {
  return hasArrived || !isUnderWay(frame) ? endOf(frame) : middleOf(frame, firstStopBit(frame));
}

/** Does what is due. */
export function runFeed(feed: Feed, queue: ReceiveQueue, now: number): void {
  while (now >= feedDeadline(feed)) {
    if (feed.hasArrived) feed.frame.start = NEVER;
    else {
      put(queue, { byte: feed.bytes[0], errors: 0, isFed: true }, feed.frame, now);
      feed.bytes.shift();
      feed.hasArrived = true;
    }
  }
}

/** Puts the first byte on the line. */
export function startFeed(feed: Feed, format: Frame, now: number): void {
  begin(feed.frame, format, now);
  fill(feed.frame, feed.bytes[0]);
  feed.hasArrived = false;
}

/** Takes back a frame that has not arrived, to be sent again. */
export function recall(feed: Feed): void {
  if (!feed.hasArrived) feed.frame.start = NEVER;
}
