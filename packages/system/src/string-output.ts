import type { Bus } from '@am186/bus';
import type { Cpu } from '@am186/cpu-core';

const OUTSB = 0x6e;
/** The four segments, LOCK and both repeats. */
const PREFIXES = [0x26, 0x2e, 0x36, 0x3e, 0xf0, 0xf2, 0xf3];
const MOST_PREFIXES = 15;

/** Whether the instruction under way is OUTSB. Its bus cycle alone does not tell it from OUT. */
export function isStringOutput(cpu: Cpu, bus: Bus): boolean {
  const { cs, ip } = cpu.location;
  for (let n = 0; n <= MOST_PREFIXES; n++) {
    const byte = bus.processor.peek('memory', cs * 16 + ((ip + n) & 0xffff));
    if (!PREFIXES.includes(byte)) return byte === OUTSB;
  }
  return false;
}
