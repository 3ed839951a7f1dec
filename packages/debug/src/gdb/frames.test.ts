import { MEMORY_SIZE, physicalAddress } from '@am186/device';
import { expect, it } from 'vitest';
import type { StackFrame } from '../call-stack/stack-frame.js';
import { loaded } from '../machine.fixture.js';
import { frameTable } from './frames.js';

const SITE = { cs: 0xf000, ip: 0x54 };

it.each([
  { what: 'retries its instruction gets a signal frame', length: 0, madeUp: 2 },
  { what: 'returns past its instruction gets none', length: 2, madeUp: 1 },
])('an exception that $what', ({ length, madeUp }) => {
  const common = { entry: undefined, ss: 0 };
  const [handler, location] = [0x100, SITE.ip + length].map((ip) => ({ ...SITE, ip }));
  const enteredBy = { kind: 'exception', type: 0, source: 'divide error' } as const;
  const frames: StackFrame[] = [
    { ...common, location: handler, site: handler, enteredBy, sp: 0x7fa },
    { ...common, location, site: SITE, enteredBy: undefined, sp: 0x800 },
  ];
  // A row has eight words, and the second is the caller's EIP.
  const words = new Uint32Array(frameTable(loaded('tally'), frames).buffer, 0, 24);
  const callers = [words[1], words[9], words[17]];
  expect(callers.findIndex((eip) => eip < MEMORY_SIZE)).toBe(madeUp);
  expect(callers[madeUp]).toBe(physicalAddress(location));
});
