import type { Ssi } from '@am186/ssi';
import { describe, expect, it } from 'vitest';
import { BOTH_CHIPS, codes, HLT } from '../machine.fixture.js';
import { chipFixture, gaps, get, NOTE_AL, normal, set } from './chip.fixture.js';

/** Reads SSS until PB is clear: test al, 1; jnz back to the `in` */
const WAIT = [...get('SSS'), 0xa8, 1, 0x75, 0xfb];
const PINS = normal(20, 21, 22, 23);

/** Sends 35h at a sixteenth of the clock, receives a byte, and notes it. */
const exchange = (enable: number) => [
  set({ SSC: 0x30 | (1 << enable), SSD0: 0x35 }),
  WAIT,
  get('SSR'),
  WAIT,
  set({ SSC: 0 }),
  get('SSR'),
  NOTE_AL,
  HLT,
];

describe.each(BOTH_CHIPS)('the synchronous serial port of the %s', (chip) => {
  const withByteSlave = (enable: 0 | 1, pins: number[]) => {
    const { machine, notes } = chipFixture(chip, [pins, ...exchange(enable)]);
    const written: number[] = [];
    const slave = { write: (byte: number) => written.push(byte), read: () => 0xc6 };
    (machine.device('ssi') as Ssi).attach(enable, slave);
    machine.run();
    return { written, notes, codes: codes(machine) };
  };

  it.each([0, 1] as const)('exchanges bytes with a slave on SDEN%i', (enable) => {
    expect(withByteSlave(enable, PINS)).toEqual({ written: [0x35], notes: [0xc6], codes: [] });
  });

  it('reaches no slave while its pins are PIOs, and a diagnostic says why', () => {
    expect(withByteSlave(0, [])).toMatchObject({ written: [], codes: ['pin-is-pio'] });
  });

  it.each([0, 1])('exchanges bits with a slave by pins on SDEN%i, lowest first', (enable) => {
    const { machine, notes } = chipFixture(chip, [PINS, ...exchange(enable)]);
    const [bits, times]: number[][] = [[], []];
    machine.pin('SCLK').onEdge((high) => {
      if (!machine.pin(`SDEN${enable}`).isHigh || machine.pin(`SDEN${1 - enable}`).isHigh) return;
      if (high) {
        bits.push(+machine.pin('SDATA').isHigh);
        times.push(machine.clocks);
      } else if (bits.length >= 8) {
        machine.setPin('SDATA', (0xc6 >> (bits.length - 8)) & 1 ? 'high' : 'low');
      }
    });
    machine.run();
    expect([bits.slice(0, 8), gaps(times.slice(0, 8))]).toEqual([[1, 0, 1, 0, 1, 1, 0, 0], [16]]);
    expect([bits.length, notes, codes(machine)]).toEqual([16, [0xc6], []]);
  });
});
