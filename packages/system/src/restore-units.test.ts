// Units connected by hand, with no Machine, as docs/using-a-unit.md describes.
import { restoreDevices, Scheduler, saveDevices } from '@am186/device';
import { Icu } from '@am186/icu';
import { Uart } from '@am186/uart';
import { expect, it } from 'vitest';

const REQST = 0x2e;
const D0 = 0x0004;
const DMA0CON = 0x34;
const SPCT = 0x80;

/** The UART's request goes to an input that latches rising edges. */
function build() {
  const clock = new Scheduler();
  const icu = new Icu({ clock });
  const uart = new Uart({ clock });
  uart.pins.IRQ.connect(icu.pins.DMA0);
  return { clock, icu, uart, devices: [icu, uart] };
}

/** The UART's request is still high, and the edge that it made has been served. */
function served() {
  const units = build();
  units.uart.write(SPCT, 0x0814); // TXIE and TMODE
  units.icu.write(DMA0CON, 0); // Unmasked
  units.icu.acknowledge(() => 0xff, 0);
  expect([units.uart.pins.IRQ.isHigh, units.icu.peek(REQST) & D0]).toEqual([true, 0]);
  return units;
}

it('restoring connected units one by one latches an edge that never happened', () => {
  const [original, copy] = [served(), build()];
  copy.icu.restore(original.icu.save());
  copy.uart.restore(original.uart.save());
  expect(copy.icu.peek(REQST) & D0).toBe(D0);
});

it('restoreDevices restores the level of a request, and latches no edge', () => {
  const [original, copy] = [served(), build()];
  restoreDevices(copy.clock, copy.devices, saveDevices(original.clock, original.devices));
  expect([copy.uart.pins.IRQ.isHigh, copy.icu.peek(REQST) & D0]).toEqual([true, 0]);
});
