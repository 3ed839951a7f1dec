import { readFileSync } from 'node:fs';
import { Rig } from '@am186/testing';
import { afterEach, beforeEach, expect, test } from 'vitest';

const file = (name: string) => readFileSync(new URL(name, import.meta.url));

const booted = new Rig({ chip: 'am188er' })
  .load(file('turnstile.bin'))
  .loadSymbols(file('turnstile.map'), { loadSegment: 0xffe0 });
booted.waitFor('ready\r\n');

let rig: Rig;
beforeEach(() => {
  rig = booted.fork();
});
afterEach(() => expect(rig.diagnostics).toEqual([]));

function insertCoin() {
  rig.setPin('INT0', 'high');
  rig.runFor('1ms');
  rig.setPin('INT0', 'low');
  rig.runFor('1ms');
}

test('each coin adds to the credit', () => {
  insertCoin();
  insertCoin();
  rig.send('?');
  const [, credit] = rig.waitFor(/credit (\d+)\r\n/);
  expect(credit).toBe('2');
});

test('a coin opens the gate for 50 ms', () => {
  insertCoin();
  rig.send('O');
  rig.waitForPin('PIO0', 'high', { within: '1ms' });
  expect(rig.waitForPin('PIO0', 'low')).toBeCloseTo(0.05, 3);
  expect(rig.readWord('credit')).toBe(0);
});

test('with no credit the gate stays shut', () => {
  rig.send('O');
  expect(() => rig.waitForPin('PIO0', 'high', { within: '100ms' })).toThrow('the time ran out');
  rig.waitFor('no credit');
});
