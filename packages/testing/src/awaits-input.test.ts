// `awaitsInput` on programs under the monitor, which the debug package does not depend on.
import { awaitsInput } from '@am186/debug';
import { expect, it } from 'vitest';
import { Rig } from './index.js';

/** mov ah, `call`; int `type` */
const service = (type: number, call: number) => [0xb4, call, 0xcd, type];

/** mov cx, 100; mov di, 1000h; again: stosw; loop again */
const FILL_200_BYTES = [0xb9, 100, 0x00, 0xbf, 0x00, 0x10, 0xab, 0xe2, 0xfd];

it.each([
  ['asks DOS whether a key has come', service(0x21, 0x0b), true],
  ['asks the BIOS whether a key has come', service(0x16, 0x01), true],
  ['only watches the clock', service(0x21, 0x2c), false],
  ['looks for a key between pieces of work', [...FILL_200_BYTES, ...service(0x21, 0x0b)], false],
])('a loop that %s', (_, body, isWaiting) => {
  const jumpBack = [0xeb, 0xfe - body.length];
  const { machine } = new Rig().load(Uint8Array.of(...body, ...jumpBack), { name: 'loop.com' });
  machine.run({ seconds: 0.01 });
  expect(awaitsInput(machine)).toBe(isWaiting);
});
