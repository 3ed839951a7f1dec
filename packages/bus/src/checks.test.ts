import { Scheduler } from '@am186/device';
import { expect, it } from 'vitest';
import { FakePart } from './board.fixture.js';
import { Bus } from './index.js';

it('the bus names the call that was given the wrong kind of argument', () => {
  const clock = new Scheduler();
  const bus = new Bus({ clock });
  const missing = undefined as never;
  expect(() => new Bus(clock as never)).toThrow('bus needs a context');
  expect(() => bus.addUnit(missing)).toThrow('addUnit needs an object that implements');
  expect(() => bus.addDecoder(missing)).toThrow('addDecoder needs an object that implements');
  expect(() => bus.addMaster(missing, 'dma')).toThrow('addMaster needs an object that implements');
  expect(() => bus.attach(missing, { at: 0 })).toThrow('attach needs an object that implements');
  const part = new FakePart('ram', new Uint8Array(1));
  expect(() => bus.attach(part, missing)).toThrow('ram needs a place');
});
