import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Pic82c59a } from './pic82c59a.js';

type Bench = TestBench<Pic82c59a>;

const EOI = 0x20;
const fresh = (): Bench => new TestBench((context) => new Pic82c59a(context));

function initialise(bench: Bench, icw1: number, ...rest: number[]): Bench {
  bench.write(0, icw1);
  for (const word of rest) bench.write(1, word);
  return bench;
}

const alone = (icw4 = 1) => initialise(fresh(), 0x13, 0x27, icw4);

function raise(bench: Bench, ...levels: number[]): void {
  for (const level of levels) {
    bench.setPin(`IR${level}`, 'low');
    bench.setPin(`IR${level}`, 'high');
  }
}

/** Runs both cycles, and gives every byte that was driven. */
function acknowledge(...benches: Bench[]): number[] {
  const cycle = () => {
    benches[0].setPin('INTA', 'low');
    const bytes = benches.flatMap(({ device }) => device.acknowledgeCycle() ?? []);
    benches[0].setPin('INTA', 'high');
    return bytes;
  };
  expect(cycle()).toEqual([]);
  return cycle();
}

function inService(bench: Bench): number {
  bench.write(0, 0x0b);
  return bench.read(0);
}

const isAsking = (bench: Bench) => bench.level('INT') === 'high';

/** Raises all eight, and serves them in turn. */
function order(bench: Bench): string {
  raise(bench, 0, 1, 2, 3, 4, 5, 6, 7);
  return Array.from({ length: 8 }, () => {
    const [type] = acknowledge(bench);
    bench.write(0, EOI);
    return type - 0x20;
  }).join('');
}

describe('the contract', () => {
  const inputs = ['IR0', 'IR3', 'IR7', 'INTA', 'SP'];
  for (const { title, check } of deviceContract((context) => new Pic82c59a(context), { inputs }))
    it(title, check);
});

describe('initialisation', () => {
  it('makes IR7 the lowest, ends special mask mode, and chooses IRR', () => {
    const bench = alone();
    for (const word of [0xc2, 0x6b]) bench.write(0, word);
    initialise(bench, 0x13, 0x20, 1);
    raise(bench, 1, 6);
    expect([bench.read(0), acknowledge(bench)]).toEqual([0x42, [0x21]]);
    bench.write(1, 0x02);
    expect(isAsking(bench)).toBe(false);
  });

  it('ends with ICW3 unless IC4 is set', () => {
    expect(initialise(fresh(), 0x10, 0x20, 0, 0x55).read(1)).toBe(0x55);
  });

  it('sees a level that was high before it, and before a reset', () => {
    const bench = fresh();
    raise(bench, 3);
    bench.device.reset();
    expect(acknowledge(initialise(bench, 0x1b, 0x20, 1))).toEqual([0x23]);
  });
});

describe('requests', () => {
  it('wait for the end of initialisation, which clears the mask and old edges', () => {
    const bench = fresh();
    bench.write(1, 0xff);
    raise(bench, 1);
    initialise(bench, 0x13, 0x20);
    raise(bench, 2);
    expect(isAsking(bench)).toBe(false);
    bench.write(1, 1);
    expect([isAsking(bench), bench.read(0), bench.read(1)]).toEqual([true, 4, 0]);
  });

  it.each([
    [0x13, false],
    [0x1b, true],
  ])('of an input that stays high repeat with ICW1 %i: %s', (icw1, repeats) => {
    const bench = initialise(fresh(), icw1, 0x20, 1);
    raise(bench, 3);
    expect([acknowledge(bench), isAsking(bench)]).toEqual([[0x23], false]);
    bench.write(0, EOI);
    expect(isAsking(bench)).toBe(repeats);
  });

  it('show in IRR while masked', () => {
    const bench = alone();
    bench.write(1, 0x20);
    raise(bench, 5);
    expect([inService(bench), isAsking(bench)]).toEqual([0, false]);
    bench.write(0, 0x0a);
    expect([bench.read(0), bench.read(1)]).toEqual([0x20, 0x20]);
  });

  it('stay hidden behind ISR through an OCW3 without RR', () => {
    const bench = alone();
    raise(bench, 5);
    for (const word of [0x0b, 0x08]) bench.write(0, word);
    expect(bench.read(0)).toBe(0);
  });

  it('are polled at offset 1 too', () => {
    const bench = alone();
    raise(bench, 5);
    bench.write(0, 0x0c);
    expect([bench.read(1), bench.read(1)]).toEqual([0x85, 0]);
  });

  it('that go away give IR7 with nothing in service', () => {
    const bench = alone();
    raise(bench, 2);
    bench.setPin('IR2', 'low');
    expect([acknowledge(bench), inService(bench)]).toEqual([[0x27], 0]);
  });

  it('are not served by cycles without INTA, and are frozen by the first with it', () => {
    const bench = alone();
    const cycle = () => bench.device.acknowledgeCycle();
    raise(bench, 4);
    expect([cycle(), cycle(), inService(bench)]).toEqual([undefined, undefined, 0]);
    bench.setPin('INTA', 'low');
    cycle();
    raise(bench, 0);
    expect([cycle(), isAsking(bench)]).toEqual([0x24, false]);
    bench.setPin('INTA', 'high');
    expect(isAsking(bench)).toBe(true);
  });

  it('are reported if acknowledged in 8080 mode', () => {
    const bench = initialise(fresh(), 0x12, 0x20);
    acknowledge(bench);
    expect(bench.diagnostics.map(({ code }) => code)).toEqual(['pic-8080-mode']);
  });
});

describe('priority', () => {
  it.each([
    [EOI, 0x10],
    [0x64, 0x02],
    [0x44, 0x12],
  ])('nests, and OCW2 %i leaves %i in service', (ocw2, left) => {
    const bench = alone();
    raise(bench, 4);
    acknowledge(bench);
    raise(bench, 4, 5);
    expect(isAsking(bench)).toBe(false);
    raise(bench, 1);
    expect(acknowledge(bench)).toEqual([0x21]);
    bench.write(0, ocw2);
    expect(inService(bench)).toBe(left);
  });

  it.each([
    [1, [EOI], '01234567'],
    [1, [0xa0], '34567012'],
    [1, [0xe2], '34567012'],
    [1, [0xc5, EOI], '67012345'],
    [1, [0x45, EOI], '01234567'],
    [1, [0xa0, 0xa0], '34567012'],
  ])('with ICW4 %i, after IR2 and OCW2 %j, is %s', (icw4, words, expected) => {
    const bench = alone(icw4);
    raise(bench, 2);
    acknowledge(bench);
    for (const word of words) bench.write(0, word);
    expect(order(bench)).toBe(expected);
  });

  it.each([
    [[0x80], '34567012'],
    [[0x80, 0], '01234567'],
  ])('after an automatic EOI with OCW2 %j is %s', (words, expected) => {
    const bench = alone(3);
    for (const word of words) bench.write(0, word);
    raise(bench, 2);
    acknowledge(bench);
    expect([inService(bench), order(bench)]).toEqual([0, expected]);
  });

  it('ignores a masked service in special mask mode, as does a non-specific EOI', () => {
    const bench = alone();
    raise(bench, 2, 6);
    acknowledge(bench);
    bench.write(1, 4);
    const asks = [0x28, 0x68, 0x48, 0x68].map((ocw3) => {
      bench.write(0, ocw3);
      return isAsking(bench);
    });
    expect([asks, acknowledge(bench)]).toEqual([[false, true, false, true], [0x26]]);
    bench.write(0, EOI);
    expect(inService(bench)).toBe(4);
  });

  it('is frozen by a poll command, whose one read acknowledges', () => {
    const bench = alone();
    raise(bench, 5);
    bench.write(0, 0x0c);
    raise(bench, 1);
    expect([bench.read(0), bench.read(0), inService(bench)]).toEqual([0x85, 0x02, 0x20]);
    bench.setPin('IR1', 'low');
    bench.write(0, 0x0c);
    expect(bench.read(0)).toBe(0);
  });
});

describe('a cascade', () => {
  /** Slaves on IR3 and IR6, with types from 30h and 60h. */
  function cascade(masterIcw4 = 1, slaveIcw4 = 1): Bench[] {
    const master = initialise(fresh(), 0x11, 0x20, 0x48, masterIcw4);
    const slaves = ([3, 6] as const).map((id) => {
      const slave = fresh();
      const { pins } = slave.device;
      if (slaveIcw4 === 1) slave.setPin('SP', 'low');
      for (const name of ['INTA', 'CAS0', 'CAS1', 'CAS2'] as const)
        pins[name].connect(master.device.pins[name]);
      pins.INT.connect(master.device.pins[`IR${id}`]);
      return initialise(slave, 0x11, id << 4, id, slaveIcw4);
    });
    return [master, ...slaves];
  }

  it.each([
    ['SP', 1, 1],
    ['buffered mode', 0x0d, 0x09],
  ])('set up by %s lets only the selected part respond', (_, ...icw4s) => {
    const [master, three, six] = cascade(...icw4s);
    raise(six, 1);
    expect(acknowledge(six, three, master)).toEqual([0x61]);
    raise(three, 5);
    expect(acknowledge(six, master, three)).toEqual([0x35]);
    raise(master, 0);
    expect(acknowledge(six, master, three)).toEqual([0x20]);
    expect([master, three, six].map(inService)).toEqual([0x49, 0x20, 0x02]);
  });

  it.each([
    [0x01, false],
    [0x11, true],
  ])('with ICW4 %i lets a slave in service interrupt again: %s', (icw4, nests) => {
    const [master, three] = cascade(icw4);
    raise(three, 5);
    acknowledge(master, three);
    raise(three, 1);
    expect(isAsking(master)).toBe(nests);
  });

  it('in special fully nested mode still holds back an input with no slave', () => {
    const [master] = cascade(0x11);
    raise(master, 0);
    acknowledge(master);
    raise(master, 0);
    expect(isAsking(master)).toBe(false);
  });

  it('has CAS0-2 driven only while SP makes the part a master', () => {
    const bench = initialise(fresh(), 0x11, 0x20, 0x48, 1);
    const levels = () => ['CAS0', 'CAS1', 'CAS2'].map((pin) => bench.level(pin));
    expect(levels()).toEqual(['low', 'low', 'low']);
    bench.setPin('SP', 'low');
    expect(levels()).toEqual(['floating', 'floating', 'floating']);
  });

  it("takes a slave's number from the low three bits of ICW3", () => {
    const [master, three] = cascade();
    raise(initialise(three, 0x11, 0x30, 0xfb, 1), 5);
    expect(acknowledge(master, three)).toEqual([0x35]);
  });

  it('gives an automatic EOI only to the slave that was selected', () => {
    const [master, three, six] = cascade(0x0f, 0x0b);
    six.write(0, 0x80);
    raise(six, 1, 2);
    raise(three, 5);
    const types = [0, 1].flatMap(() => acknowledge(master, three, six));
    expect(types).toEqual([0x35, 0x61]);
  });

  it('gives the default IR7 from the master, even with a slave on IR7', () => {
    const master = initialise(fresh(), 0x11, 0x20, 0x80, 1);
    const changes = ['CAS0', 'CAS1', 'CAS2', 'SELECT7'].map((pin) => master.record(pin));
    raise(master, 2);
    master.setPin('IR2', 'low');
    expect([acknowledge(master), inService(master), changes.flat()]).toEqual([[0x27], 0, []]);
  });

  it.each([0, 1, 2, 3, 4, 5, 6, 7])(
    'takes SELECT%i low only while its slave is acknowledged',
    (level) => {
      for (const hasSlave of [true, false]) {
        const bench = initialise(fresh(), 0x11, 0x20, hasSlave ? 0xff : 0, 1);
        const changes = bench.record(`SELECT${level}`);
        const other = bench.record(`SELECT${level ^ 1}`);
        raise(bench, level);
        expect(acknowledge(bench)).toEqual(hasSlave ? [] : [0x20 + level]);
        expect([...changes, ...other].map((change) => change.level)).toEqual(
          hasSlave ? ['low', 'high'] : [],
        );
      }
    },
  );
});
