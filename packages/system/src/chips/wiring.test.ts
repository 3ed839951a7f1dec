// The pins of the package: which unit each leads to, and which names are one pin.
import { expect, it } from 'vitest';
import { Machine } from '../index.js';
import { loaded, rom, SPIN } from '../machine.fixture.js';
import { DMA, dma, ran } from './chip.fixture.js';

const COPY = DMA.FROM_MEMORY | DMA.TO_MEMORY | DMA.TC;

it.each([0, 1])('DRQ%i of an 80C186 paces its own channel', (n) => {
  const paced = (channel: number) => dma(channel, 0x2000, 0x3000, 2, COPY | DMA.SOURCE_SYNC);
  const { machine } = ran('80c186', 5000, [paced(0), paced(1), SPIN]);
  machine.setPin(`DRQ${n}`, 'high');
  machine.run({ clocks: 1000 });
  expect([machine.register(`D${n}TC`), machine.register(`D${1 - n}TC`)]).toEqual([0, 2]);
});

it.each([
  ...['SELECT INT1', 'INTA0 INT2', 'INTA1 INT3', 'IRQ INT3', 'A1 PCS5', 'A2 PCS6', 'RFSH MCS3'],
  ...['ONCE0 LCS', 'ONCE1 UCS', 'CLKSEL1 PIO29', 'CLKSEL2 PIO26'],
])('%s are one pin', (names) => {
  const { pins } = new Machine();
  const [one, other] = names.split(' ');
  expect(pins[one] !== undefined && pins[one] === pins[other]).toBe(true);
});

it('a strap may be driven low as well as pulled low', () => {
  const machine = loaded(rom(SPIN));
  machine.setPin('CLKSEL2', 'low');
  machine.reset();
  expect(machine.cpu.clock.hertz).toBe(10_000_000);
});
