import { Machine } from '@am186/system';
import { expect, test } from 'vitest';
import twinSerial from './twin-serial.js';

const word = (value: number) => [value & 0xff, value >> 8];
/** mov dx, PORT; mov ax, VALUE; out dx, ax */
const out = (port: number, value: number) => [0xba, ...word(port), 0xb8, ...word(value), 0xef];

function run(...code: number[][]): Machine {
  const machine = new Machine({ chip: twinSerial });
  machine.pin('TXD1').connect(machine.pin('RXD1'));
  machine.load(Uint8Array.of(...code.flat(), 0xeb, 0xfe), { address: 0xf0000 });
  machine.start({ cs: 0xf000, ip: 0 });
  machine.run({ seconds: 0.001 });
  return machine;
}

test('each port sends on its own pin, and the second has its own interrupt', () => {
  const machine = run(
    out(0xff78, 0xe7ff), // PDIR1: TXD and RXD take their normal function
    out(0xff88, 10), // The first port: SPBAUD, SPCT and SPTD
    out(0xff80, 0x0014),
    out(0xff84, 0x41),
    out(0xff98, 10), // The second, with its receiver and RXIE on
    out(0xff90, 0x0415),
    out(0xff94, 0x42),
  );
  expect(machine.console.text).toBe('A');
  expect(machine.register('uart1.SPRD')).toBe(0x42);
  expect(machine.fields('REQST')).toMatchObject({ D0: 1, SPI: 0 });
  expect(machine.diagnostics).toEqual([]);
});

test('no DMA register is there', () => {
  expect(run(out(0xffca, 0)).diagnostics).toMatchObject([{ code: 'unassigned-register' }]);
});
