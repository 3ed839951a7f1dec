import { expect, it } from 'vitest';
import { NEVER } from '../index.js';
import { ByteFeeder, dataOf, type FrameFormat, NO_FRAME, TimedBreakReceiver } from './index.js';

const NINE_BITS: FrameFormat = { bitClocks: 16, dataBits: 9, parity: 'none', stopBits: 1 };

/** A feeder wired to a receiver, with no port around them. */
function link() {
  const events: string[] = [];
  const sending = { frame: { ...NO_FRAME }, bytes: [], isDelivered: false };
  const receiving = {
    frame: { ...NO_FRAME },
    isDelivered: false,
    isLineHigh: true,
    breakAt: NEVER,
  };
  const feeder = new ByteFeeder({
    format: NINE_BITS,
    deliveredKey: 'isDelivered',
    state: () => sending,
    onByte: (byte, _, now) => events.push(`fed ${byte} at ${now}`),
  });
  const receiver = new TimedBreakReceiver({
    format: NINE_BITS,
    state: () => receiving,
    onFrame: (frame) => events.push(`sampled ${dataOf(frame)}`),
    onBreak: () => events.push('break'),
  });
  return { events, feeder, receiver };
}

it('a nine-bit character is fed and sampled in the middle of its stop bit', () => {
  const { events, feeder, receiver } = link();
  feeder.enqueue(421);
  feeder.start(0);
  for (let now = 0; now <= 10.5 * 16; now++) {
    feeder.run(now);
    receiver.run(now, feeder.driveAt(now) !== 'low');
  }
  expect(events).toEqual(['fed 421 at 168', 'sampled 421']);
  expect([feeder.deadline, receiver.deadline]).toEqual([11 * 16, 11 * 16]);
});

it('an aborted frame releases the line and leaves its byte queued', () => {
  const { feeder } = link();
  feeder.enqueue(1);
  feeder.start(0);
  expect([feeder.abort(), feeder.driveAt(1), feeder.hasBytes]).toEqual([true, 'floating', true]);
  expect(feeder.abort()).toBe(false);
});

it('a line that is low for a whole frame is a break and no character', () => {
  const { events, receiver } = link();
  receiver.run(0, false);
  expect([receiver.run(175, false), receiver.run(176, false)]).toEqual([false, true]);
  expect(events).toEqual(['break']);
});
