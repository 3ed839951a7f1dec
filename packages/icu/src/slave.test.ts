import { describe, expect, it } from 'vitest';
import { isRequesting, master, raise, slave } from './bench.fixture.js';

describe('slave mode', () => {
  it.each([
    ['INTVEC', 0x20, 0, 0xf8],
    ['EOI', 0x22, 0, 0],
    ['IMASK', 0x28, 0x3d, 0x3d],
    ['PRIMSK', 0x2a, 7, 7],
    ['INSERV', 0x2c, 0, 0x3d],
    ['REQST', 0x2e, 0, 0],
    ['INTSTS', 0x30, 0, 0x8007],
    ['T0INTCON', 0x32, 0xf, 0xf],
    ['T1INTCON', 0x38, 0xf, 0xf],
    ['T2INTCON', 0x3a, 0xf, 0xf],
  ])('%s has its offset, its reset value and its bits', (name, offset, reset, ones) => {
    const bench = slave();
    expect(bench.read(offset)).toBe(reset);
    expect(bench.device.registerAt(offset)?.reset ?? 0).toBe(reset);
    bench.write(offset, 0xffff);
    expect(bench.read(name)).toBe(ones);
  });

  it("the other mode's registers and bits read 0 and ignore writes", () => {
    const bench = master({ INTVEC: 0x40, I0CON: 0x5f });
    bench.setPin('SLAVE', 'high');
    bench.write('I4CON', 0);
    expect(['INTVEC', 'I4CON', 'T1INTCON'].map((name) => bench.read(name))).toEqual([0, 0, 0xf]);
    bench.write('INTVEC', 0x40);
    bench.setPin('SLAVE', 'low');
    expect(['INTVEC', 'I4CON'].map((name) => bench.read(name))).toEqual([0, 0xf]);
  });

  it.each([
    ['TMR0', 'T0INTCON', 0x01, 0],
    ['DMA0', 'DMA0CON', 0x04, 2],
    ['DMA1', 'DMA1CON', 0x08, 3],
    ['TMR1', 'T1INTCON', 0x10, 4],
    ['TMR2', 'T2INTCON', 0x20, 5],
    ['TMR2', 'T2INTCON', 0x20, 1],
  ])('%s raises IRQ, and its level makes its type and its EOI', (pin, control, bit, level) => {
    const bench = slave({ INTVEC: 0x48, [control]: level });
    expect([bench.level('INT3'), bench.read('IMASK')]).toEqual(['low', 0x3d & ~bit]);
    raise(bench, pin);
    expect([bench.level('INT3'), bench.read('REQST'), isRequesting(bench)]).toEqual([
      'high',
      bit,
      false,
    ]);
    expect(bench.device.acknowledge(() => 0xff, 0)).toBe(0x48 + level);
    expect([bench.level('INT3'), bench.read('REQST')]).toEqual(['low', 0]);
    bench.write('EOI', 0x8000 | (level ^ 1));
    expect(bench.read('INSERV')).toBe(bit);
    bench.write('EOI', level);
    expect(bench.read('INSERV')).toBe(0);
  });

  it('INT0 goes straight to INTR, and the other pins request nothing', () => {
    const bench = slave({ IMASK: 0 });
    raise(bench, 'INT1', 'INT4', 'WDT', 'SPI');
    expect([bench.read('REQST'), bench.level('INT3'), isRequesting(bench)]).toEqual([
      0,
      'low',
      false,
    ]);
    raise(bench, 'INT0');
    expect(isRequesting(bench)).toBe(true);
    bench.setPin('INT0', 'low');
    expect(isRequesting(bench)).toBe(false);
  });

  it('a master that responds to IRQ at once reaches INTR', () => {
    const bench = slave({ IMASK: 0 });
    bench.device.pins.INT3.onEdge((isHigh) => bench.device.pins.INT0.set(isHigh));
    raise(bench, 'TMR0');
    expect(isRequesting(bench)).toBe(true);
  });

  it.each([
    ['high', 'low', 0x48, 1],
    ['low', 'high', 0x21, 0],
  ] as const)(
    'SELECT %s in the first cycle and %s in the second gives type %i',
    (first, second, type, inService) => {
      const bench = slave({ INTVEC: 0x48, T0INTCON: 0 });
      raise(bench, 'TMR0');
      const strobes: string[] = [];
      const runCycle = () => {
        bench.setPin('INT1', strobes.push(bench.level('INT2')) === 1 ? first : second);
        return 0x21;
      };
      expect([bench.device.acknowledge(runCycle, 0), bench.read('INSERV')]).toEqual([
        type,
        inService,
      ]);
      expect([...strobes, bench.level('INT2')]).toEqual(['low', 'low', 'high']);
    },
  );

  it('selected with nothing pending, it gives level 7 and serves nothing', () => {
    const bench = slave({ INTVEC: 0x48 });
    expect([bench.device.acknowledge(() => 0, 0), bench.read('INSERV')]).toEqual([0x4f, 0]);
  });

  it('stays on through a reset of the unit alone, since RELREG decides it', () => {
    const bench = slave();
    bench.device.reset();
    expect(bench.read('IMASK')).toBe(0x3d);
  });

  it("takes no SFNM from INT0's register for timer 1, which shares its storage", () => {
    const bench = master({ I0CON: 0x44 });
    bench.setPin('SLAVE', 'high');
    raise(bench, 'TMR1');
    bench.device.acknowledge(() => 0, 0);
    raise(bench, 'TMR1');
    expect(bench.level('INT3')).toBe('low');
  });

  it('releases INT2 and INT3 when master mode returns', () => {
    const bench = slave();
    bench.setPin('SLAVE', 'low');
    expect([bench.level('INT2'), bench.level('INT3')]).toEqual(['floating', 'floating']);
  });

  it('does not take its own IRQ for a request on INT3 when master mode returns', () => {
    const bench = master({ I3CON: 0x10 });
    bench.setPin('SLAVE', 'high');
    bench.write('T1INTCON', 4);
    raise(bench, 'TMR1');
    expect(bench.level('INT3')).toBe('high');
    const changes = bench.record('INTR');
    bench.setPin('SLAVE', 'low');
    expect(changes).toEqual([]);
  });
});
