import { type Drive, Pin } from '@am186/device';
import { describe, expect, it, vi } from 'vitest';
import { PIO_FUNCTIONS, type PioFunction } from './index.js';
import { MODES, type Mode, newBench, readBit, setBit, setMode, unitPin } from './pio.fixture.js';

const FUNCTIONS = `TMRIN1 TMROUT1 PCS6 PCS5 DT/R DEN SRDY A17 A18 A19 TMROUT0 TMRIN0 DRQ0 DRQ1
  MCS0 MCS1 PCS0 PCS1 PCS2 PCS3 SCLK SDATA SDEN0 SDEN1 MCS2 MCS3 UZI TXD RXD S6 INT4 INT2`.split(
  /\s+/,
) as PioFunction[];
const PIO_MODES: Mode[] = ['pulled input', 'output', 'bare input'];

describe('the multiplexer', () => {
  it('lists the normal functions by PIO number', () => {
    expect(PIO_FUNCTIONS).toEqual(FUNCTIONS);
  });

  it.each([...FUNCTIONS.entries()])('joins PIO%i to %s both ways, with no pull', (pio, name) => {
    const bench = newBench();
    const unit = unitPin(bench, name);
    setMode(bench, pio, 'normal');
    expect([unit.isCutOff, unit.level]).toEqual([false, 'floating']);
    bench.setPin(`PIO${pio}`, 'pulled-high');
    expect(unit.level).toBe('pulled-high');
    unit.set(false);
    expect(bench.level(`PIO${pio}`)).toBe('low');
  });

  it.each(PIO_MODES)('keeps a unit from its pad in mode "%s"', (mode) => {
    const bench = newBench();
    const txd = unitPin(bench, 'TXD');
    setMode(bench, 27, 'normal');
    setMode(bench, 27, mode);
    const changes = bench.record('PIO27');
    txd.pulse();
    expect([txd.isCutOff, changes]).toEqual([true, []]);
  });

  it.each([
    ['TMRIN0', 'high'],
    ['TMRIN1', 'high'],
    ['RXD', 'high'],
    ['SRDY', 'low'],
    ['DRQ0', 'low'],
    ['DRQ1', 'low'],
    ['INT2', 'low'],
    ['INT4', 'low'],
  ] as const)('holds %s %s while its pin is a PIO', (name, level) => {
    const bench = newBench();
    const pio = FUNCTIONS.indexOf(name);
    setMode(bench, pio, 'pulled input');
    bench.setPin(`PIO${pio}`, level === 'high' ? 'low' : 'high');
    expect(bench.level(name)).toBe(level);
  });

  it('leaves a lazy output unwatched, and still reads its current level', () => {
    const bench = newBench();
    const out: Pin = new Pin({ update: () => out.set(bench.now >= 10) });
    out.connect(bench.device.pins.TMROUT0);
    setMode(bench, 10, 'normal');
    bench.advance(9);
    expect(readBit(bench, 10)).toBe(0);
    bench.advance(1);
    expect([readBit(bench, 10), out.isWatched]).toEqual([1, false]);
    expect(Object.values(bench.device.pins).filter((pin) => pin.isWatched)).toEqual([]);
    bench.record('PIO10');
    expect(out.isWatched).toBe(true);
  });

  it('rewires only a pin that enters or leaves its normal function', () => {
    const bench = newBench();
    const onRewire = vi.fn();
    setMode(bench, 27, 'normal');
    unitPin(bench, 'TXD', { onRewire });
    unitPin(bench, 'SCLK', { onRewire });
    onRewire.mockClear();
    setMode(bench, 28, 'normal');
    setMode(bench, 20, 'output');
    bench.write('PDATA1', 0xffff);
    expect(onRewire).not.toHaveBeenCalled();
    setMode(bench, 27, 'pulled input');
    expect(onRewire).toHaveBeenCalled();
  });
});

describe('a change of mode moves the pad and the unit once at most', () => {
  const BOARD: Drive[] = ['floating', 'pulled-low', 'pulled-high', 'low', 'high'];

  function mostChanges(name: PioFunction, unit: Drive, board: Drive, data: number): number {
    const bench = newBench();
    const pio = FUNCTIONS.indexOf(name);
    unitPin(bench, name).drive(unit);
    bench.setPin(`PIO${pio}`, board);
    setBit(bench, 'PDATA', pio, data);
    const records = [bench.record(`PIO${pio}`), bench.record(name)];
    // One bit changes in each step: round the four modes, and back again.
    const round: Mode[] = ['normal', 'output', 'bare input', 'pulled input'];
    const counts = [...round, ...round.toReversed().slice(1), 'pulled input' as const].map((to) => {
      const before = records.map(({ length }) => length);
      setMode(bench, pio, to);
      return Math.max(...records.map(({ length }, index) => length - before[index]));
    });
    return Math.max(...counts);
  }

  it.each([
    ['TMRIN0', 'floating'],
    ['INT4', 'floating'],
    ['TXD', 'high'],
    ['TXD', 'low'],
    ['SDATA', 'floating'],
  ] as const)('for %s, which its unit leaves %s', (name, unit) => {
    for (const board of BOARD) {
      for (const data of [0, 1]) {
        expect(mostChanges(name, unit, board, data), `${board}, ${data}`).toBeLessThanOrEqual(1);
      }
    }
  });
});

describe('pin-is-pio', () => {
  it.each([
    ['pulled input', 'PDIR1'],
    ['output', 'PIOMODE1'],
    ['bare input', 'PIOMODE1 and PDIR1'],
  ] as const)('in mode "%s" says to clear the bit of %s', (mode, registers) => {
    const bench = newBench();
    setMode(bench, 27, mode);
    unitPin(bench, 'TXD').use();
    const message = `TXD is used while its pin is PIO27: clear bit 11 (0800h) of ${registers}`;
    expect(bench.diagnostics).toMatchObject([{ code: 'pin-is-pio', pin: 'TXD', message }]);
  });

  it('is reported once for each pin, and never for one in its normal function', () => {
    const bench = newBench();
    for (const name of ['MCS0', 'DEN', 'MCS0', 'PCS6'] as const) unitPin(bench, name).use();
    expect(bench.diagnostics.map(({ message }) => message)).toEqual([
      'MCS0 is used while its pin is PIO14: clear bit 14 (4000h) of PDIR0',
      'PCS6 is used while its pin is PIO2: clear bit 2 (0004h) of PDIR0',
    ]);
  });

  it('does not come from setting modes', () => {
    const bench = newBench();
    for (const mode of Object.keys(MODES)) setMode(bench, 27, mode as Mode);
    expect(bench.diagnostics).toEqual([]);
  });
});
