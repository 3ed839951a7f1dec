import { NEVER } from '@am186/device';
import { deviceContract } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import {
  isRequesting,
  master,
  NSPEC,
  pulse,
  raise,
  SOURCES,
  slave,
  take,
} from './bench.fixture.js';
import { Icu } from './index.js';

describe('the device contract', () => {
  const inputs = Object.keys(master().device.pins).filter((pin) => !['INTR', 'DHLT'].includes(pin));
  for (const { title, check } of deviceContract((context) => new Icu(context), { inputs })) {
    it(title, check);
  }
});

describe('the registers of master mode', () => {
  it.each([
    ['EOI', 0x22, 0, 0],
    ['POLL', 0x24, 0, 0],
    ['POLLST', 0x26, 0, 0],
    ['IMASK', 0x28, 0x7fd, 0x7fd],
    ['PRIMSK', 0x2a, 7, 7],
    ['INSERV', 0x2c, 0, 0x7fd],
    ['REQST', 0x2e, 0, 0],
    ['INTSTS', 0x30, 0, 0x8007],
    ['TCUCON', 0x32, 0xf, 0xf],
    ['DMA0CON', 0x34, 0xf, 0xf],
    ['DMA1CON', 0x36, 0xf, 0xf],
    ['I0CON', 0x38, 0xf, 0x7f],
    ['I1CON', 0x3a, 0xf, 0x7f],
    ['I2CON', 0x3c, 0xf, 0x1f],
    ['I3CON', 0x3e, 0xf, 0x1f],
    ['I4CON', 0x40, 0xf, 0x1f],
    ['WDCON', 0x42, 0xf, 0xf],
    ['SPICON', 0x44, 0x1f, 0x1f],
  ])('%s has its offset, its reset value and its bits', (name, offset, reset, ones) => {
    const bench = master();
    expect(bench.read(offset)).toBe(reset);
    bench.write(offset, 0xffff);
    expect(bench.read(name)).toBe(ones);
  });

  it('bit 4 of SPICON always reads 1', () => {
    expect(master({ SPICON: 0 }).read('SPICON')).toBe(0x10);
  });
});

describe.each(SOURCES)('$pin', ({ pin, control, field, bit, type }) => {
  it('shows in REQST while masked, and interrupts once unmasked', () => {
    const bench = master();
    raise(bench, pin);
    expect([bench.read('REQST'), isRequesting(bench)]).toEqual([bit, false]);
    bench.write(control, 0);
    expect(isRequesting(bench)).toBe(true);
  });

  it('has its type, and waits for an EOI of that type before it interrupts again', () => {
    const bench = master({ [control]: 0 });
    raise(bench, pin);
    expect(take(bench)).toBe(type);
    raise(bench, pin);
    bench.write('EOI', type ^ 4);
    expect([bench.read('INSERV'), isRequesting(bench)]).toEqual([bit, false]);
    expect(bench.fields('INSERV')[field]).toBe(1);
    bench.write('EOI', type);
    expect([bench.read('INSERV'), isRequesting(bench)]).toEqual([0, true]);
  });

  it('has one mask bit, seen in IMASK and in its control register', () => {
    const bench = master({ [control]: 5 });
    expect(bench.read('IMASK')).toBe(0x7fd & ~bit);
    bench.write('IMASK', bit);
    expect(bench.read(control) & 0xf).toBe(0xd);
    bench.write('IMASK', ~bit & 0xffff);
    expect(bench.read(control) & 0xf).toBe(5);
  });
});

describe('requests', () => {
  it.each(['DMA0', 'DMA1', 'WDT', 'TMR0'])('a pulse on %s is held until its acknowledge', (pin) => {
    const bench = master({ IMASK: 0 });
    pulse(bench, pin);
    expect(isRequesting(bench)).toBe(true);
    take(bench);
    expect(bench.read('REQST')).toBe(0);
  });

  it('the timers share one source, and are served in order', () => {
    const bench = master({ TCUCON: 0 });
    raise(bench, 'TMR2', 'TMR1', 'TMR0');
    for (const [type, left] of [
      [0x08, 6],
      [0x12, 4],
      [0x13, 0],
    ]) {
      expect(bench.read('REQST')).toBe(1);
      expect([take(bench), bench.read('INTSTS'), isRequesting(bench)]).toEqual([type, left, false]);
      bench.write('EOI', type);
    }
    expect([bench.read('REQST'), bench.read('INSERV')]).toEqual([0, 0]);
  });

  it("firmware can set and drop a timer's request in INTSTS", () => {
    const bench = master({ TCUCON: 0, INTSTS: 2 });
    expect(bench.read('POLLST')).toBe(0x8012);
    bench.write('INTSTS', 0);
    expect(isRequesting(bench)).toBe(false);
  });

  it("only the serial port's own line ends its request", () => {
    const bench = master({ SPICON: 0 });
    raise(bench, 'SPI');
    bench.write('EOI', take(bench));
    expect(isRequesting(bench)).toBe(true);
    bench.setPin('SPI', 'low');
    expect(isRequesting(bench)).toBe(false);
  });

  describe.each(SOURCES.filter(({ pin }) => pin.startsWith('INT')))(
    '$pin',
    ({ pin, control, bit }) => {
      it.each([
        [0x00, false],
        [0x10, true],
      ])('left high with LTM as in %i, requests again: %s', (value, again) => {
        const bench = master({ [control]: value });
        raise(bench, pin);
        bench.write('EOI', take(bench));
        expect([bench.read('REQST'), isRequesting(bench)]).toEqual([bit, again]);
      });

      it('loses a request that falls before its acknowledge', () => {
        const bench = master({ [control]: 0 });
        pulse(bench, pin);
        expect([bench.read('REQST'), isRequesting(bench)]).toEqual([0, false]);
      });
    },
  );

  it('a pin that is high through reset has made no edge', () => {
    const bench = master();
    raise(bench, 'INT0', 'INT4');
    bench.device.reset();
    expect(bench.read('REQST')).toBe(0x110);
    bench.write('I0CON', 0);
    expect(isRequesting(bench)).toBe(false);
    bench.write('I0CON', { LTM: 1 });
    expect(isRequesting(bench)).toBe(true);
  });

  it('an acknowledge with nothing pending gives type 0Fh and changes nothing', () => {
    const bench = master({ IMASK: 0 });
    const before = bench.device.save();
    expect(take(bench)).toBe(0x0f);
    expect(bench.device.save()).toEqual(before);
  });
});

describe('priority', () => {
  it('the default priority orders the sources of one level', () => {
    const bench = master({ IMASK: 0 });
    raise(bench, ...SOURCES.map(({ pin }) => pin).reverse());
    expect(SOURCES.map(() => take(bench))).toEqual(SOURCES.map(({ type }) => type));
  });

  it('a higher level beats a better default priority', () => {
    const bench = master({ TCUCON: 4, SPICON: 3 });
    raise(bench, 'TMR0', 'SPI');
    expect(take(bench)).toBe(0x14);
  });

  it.each([
    [2, true],
    [3, true],
    [4, false],
  ])('level %i interrupts a service on level 3: %s', (level, nests) => {
    const bench = master({ I0CON: 3, I1CON: level });
    raise(bench, 'INT0');
    take(bench);
    raise(bench, 'INT1');
    expect(isRequesting(bench)).toBe(nests);
  });

  it('PRIMSK passes its own level and blocks the next', () => {
    const bench = master({ I0CON: 3, PRIMSK: 3 });
    raise(bench, 'INT0');
    expect(isRequesting(bench)).toBe(true);
    bench.write('PRIMSK', 2);
    expect(isRequesting(bench)).toBe(false);
  });

  it('a specific EOI takes its type from bits 4-0 alone', () => {
    const bench = master({ INSERV: 0x401 });
    bench.write('EOI', 0x7fe0 | 0x14);
    expect(bench.read('INSERV')).toBe(0x001);
  });

  it('a non-specific EOI ends only the higher of two services', () => {
    const bench = master({ TCUCON: 5, I4CON: 1 });
    for (const pin of ['TMR0', 'INT4']) {
      raise(bench, pin);
      take(bench);
    }
    bench.write('EOI', NSPEC | 0x08);
    expect(bench.read('INSERV')).toBe(0x001);
  });

  it('a bit written to INSERV blocks as a service does, even if its source is masked', () => {
    const bench = master({ DMA0CON: 8, I0CON: 1, INSERV: 4 });
    raise(bench, 'INT0');
    expect(isRequesting(bench)).toBe(false);
    bench.write('INSERV', 0);
    expect(isRequesting(bench)).toBe(true);
  });

  it.each([
    ['INT0', 'I0CON'],
    ['INT1', 'I1CON'],
  ])('SFNM, while it is set, lets %s interrupt itself, and no lower level', (pin, control) => {
    const bench = master({ [control]: 0x41, TCUCON: 2 });
    raise(bench, pin, 'TMR0');
    take(bench);
    expect(isRequesting(bench)).toBe(false);
    raise(bench, pin);
    expect(isRequesting(bench)).toBe(true);
    bench.write(control, 0x01);
    expect(isRequesting(bench)).toBe(false);
  });
});

describe('polling', () => {
  it('POLLST has no side effect; POLL acknowledges, and the next request takes its place', () => {
    const bench = master({ IMASK: 0 });
    raise(bench, 'DMA1', 'WDT');
    expect([bench.read('POLLST'), bench.peek('POLL'), bench.read('INSERV')]).toEqual([
      0x800b, 0x800b, 0,
    ]);
    expect([bench.read('POLL'), bench.read('POLL'), bench.read('POLL')]).toEqual([
      0x800b, 0x8011, 0,
    ]);
    expect([bench.read('INSERV'), isRequesting(bench)]).toEqual([0x208, false]);
  });
});

describe.each([
  { pin: 'INT0', control: 'I0CON', strobe: 'INT2', other: 'INT3', bit: 0x10 },
  { pin: 'INT1', control: 'I1CON', strobe: 'INT3', other: 'INT2', bit: 0x20 },
])('$pin in cascade mode', ({ pin, control, strobe, other, bit }) => {
  it('takes its type from the second of two cycles, each with a low pulse of its own', () => {
    const bench = master({ [control]: 0x20 });
    expect([bench.level(strobe), bench.level(other)]).toEqual(['high', 'floating']);
    const changes = bench.record(strobe);
    const bytes = [0xff, 0x42];
    raise(bench, pin);
    const type = bench.device.acknowledge(() => {
      bench.advance(4);
      return bytes.shift() ?? 0;
    }, 0);
    expect([type, bench.read('INSERV')]).toEqual([0x42, bit]);
    expect(changes.map(({ level, time }) => `${level} ${time}`)).toEqual([
      'low 0',
      'high 4',
      'low 4',
      'high 8',
    ]);
  });

  it('never takes its strobe for a request, and releases it afterwards', () => {
    const bench = master({ IMASK: 0 });
    const changes = bench.record('INTR');
    bench.write(control, 0x20);
    expect(bench.read('REQST')).toBe(0);
    bench.write(control, 0);
    expect([changes, bench.level(strobe)]).toEqual([[], 'floating']);
  });

  it('keeps an edge that comes during the cycles', () => {
    const bench = master({ [control]: 0x20 });
    raise(bench, pin);
    bench.device.acknowledge(() => {
      raise(bench, pin);
      return 0x42;
    }, 0);
    bench.write('EOI', NSPEC);
    expect(isRequesting(bench)).toBe(true);
  });

  it('runs no cycle for another source', () => {
    const bench = master({ [control]: 0x20, TCUCON: 0 });
    raise(bench, 'TMR0');
    expect(take(bench)).toBe(0x08);
  });
});

describe('DHLT', () => {
  it('is set by NMI or by firmware, and cleared by IRET', () => {
    const bench = master();
    pulse(bench, 'NMI_TAKEN');
    expect([bench.level('DHLT'), bench.read('INTSTS')]).toEqual(['high', 0x8000]);
    pulse(bench, 'IRET');
    expect([bench.level('DHLT'), bench.read('INTSTS')]).toEqual(['low', 0]);
    bench.write('INTSTS', 0x8000);
    expect(bench.level('DHLT')).toBe('high');
  });

  it('is set by the NMI request, and stays set until the processor has taken it', () => {
    const bench = master();
    const dhlt = () => [bench.level('DHLT'), bench.read('INTSTS')];
    bench.setPin('NMI_PENDING', 'high');
    expect(dhlt()).toEqual(['high', 0x8000]);
    pulse(bench, 'IRET');
    expect(dhlt()).toEqual(['high', 0x8000]);
    bench.write('INTSTS', 0);
    bench.setPin('NMI_PENDING', 'low');
    expect(dhlt()).toEqual(['high', 0x8000]);
    pulse(bench, 'IRET');
    expect(dhlt()).toEqual(['low', 0]);
  });

  it('is no request, though it shares INTSTS with those of the timers', () => {
    const bench = master({ TCUCON: 0, INTSTS: 0x8000 });
    expect([bench.read('REQST'), isRequesting(bench)]).toEqual([0, false]);
  });
});

describe('steadyUntil', () => {
  it('is NEVER for POLLST, REQST and INTSTS, but not for POLL, whose read acknowledges', () => {
    const { device } = master();
    const promises = [0x26, 0x2e, 0x30, 0x24].map((offset) => device.steadyUntil(offset));
    expect(promises).toEqual([NEVER, NEVER, NEVER, 0]);
  });

  it('is 0 in slave mode, where a read of POLLST is reported', () => {
    expect(slave().device.steadyUntil(0x26)).toBe(0);
  });
});
