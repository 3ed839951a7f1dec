import type { Diagnostic } from '@am186/device';
import type { Machine } from '@am186/system';
import { launchedPsp } from './launch-record.js';

type Range = readonly [first: number, last: number, name: string];

const PORTS: readonly Range[] = [
  [0x00, 0x0f, 'DMA controller'],
  [0x20, 0x21, 'interrupt controller'],
  [0x40, 0x41, 'timer'],
  [0x42, 0x42, 'speaker'],
  [0x43, 0x43, 'timer'],
  [0x60, 0x60, 'keyboard controller'],
  [0x61, 0x61, 'speaker'],
  [0x64, 0x64, 'keyboard controller'],
  [0x70, 0x71, 'real-time clock'],
  [0xa0, 0xa1, 'interrupt controller'],
  [0x1f0, 0x1f7, 'disk controller'],
  [0x201, 0x201, 'game port'],
  [0x278, 0x27a, 'printer port'],
  [0x2f8, 0x2ff, 'COM ports'],
  [0x378, 0x37a, 'printer port'],
  [0x3b0, 0x3df, 'video adapter'],
  [0x3f0, 0x3f7, 'disk controller'],
  [0x3f8, 0x3ff, 'COM ports'],
];
const VIDEO_MEMORY: Range = [0xa0000, 0xbffff, 'video memory'];

/** Libraries clear and reset a PC's 8087 as they start, whether or not there is one. */
export const COPROCESSOR_PORTS = { first: 0xf0, last: 0xf1 } as const;

/**
 * The part of a PC, such as `timer` or `video memory`, that a DOS program tried to access when it
 * caused `diagnostic`. Otherwise undefined. Call it from an `onDiagnostic` listener.
 */
export function pcHardware(machine: Machine, diagnostic: Diagnostic): string | undefined {
  const address = diagnostic.address ?? machine.bus.accessedAddress;
  if (address === undefined || launchedPsp(machine) === 0) return undefined;
  // RAM is mapped at the low memory addresses, so a `no-answer` there must be for an I/O port.
  const ranges = diagnostic.code === 'no-answer' ? [...PORTS, VIDEO_MEMORY] : [VIDEO_MEMORY];
  return ranges.find(([first, last]) => address >= first && address <= last)?.[2];
}
