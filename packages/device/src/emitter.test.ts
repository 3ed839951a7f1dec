import { expect, it } from 'vitest';
import { Emitter } from './index.js';

it('calls listeners in order, and one that unsubscribes itself hides no other', () => {
  const emitter = new Emitter<number>();
  const calls: string[] = [];
  const stop = emitter.on((event) => {
    calls.push(`a${event}`);
    stop();
  });
  emitter.on((event) => calls.push(`b${event}`));
  emitter.emit(1);
  emitter.emit(2);
  expect(calls).toEqual(['a1', 'b1', 'b2']);
});

it('keeps two subscriptions of one function apart', () => {
  const emitter = new Emitter();
  const listener = () => {};
  const [first, second] = [emitter.on(listener), emitter.on(listener)];
  first();
  first();
  expect(emitter.hasListeners).toBe(true);
  second();
  expect(emitter.hasListeners).toBe(false);
});
