import { type Drive, Pin } from '@am186/device';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { attachByPins, type Bench, fresh, recorder } from './bench.fixture.js';

const RUNS = { seed: 186, numRuns: 200 };

const byte = fc.nat(0xff);
const drive = fc.constantFrom<Drive>('low', 'high', 'pulled-low', 'pulled-high', 'floating');

type Step = (bench: Bench) => unknown;
const step: fc.Arbitrary<Step> = fc.oneof(
  fc.constantFrom(0x00, 0x01, 0x02, 0x11, 0x12, 0x21).map((value) => write('SSC', value)),
  byte.map((value) => write('SSD0', value)),
  fc.constant((bench: Bench) => bench.read('SSR')),
  drive.map((level) => (bench: Bench) => bench.setPin('SDATA', level)),
  fc.constant((bench: Bench) => bench.setPin('SDATA', 'floating')),
  fc.nat(3).map(advance),
  fc.constantFrom(15, 16, 17, 32, 33, 64).map(advance),
);
const steps = fc.array(step, { minLength: 40, maxLength: 80 });

function write(register: string, value: number): Step {
  return (bench) => bench.write(register, value);
}

function advance(clocks: number): Step {
  return (bench) => bench.advance(clocks);
}

function withSlave(): Bench {
  const bench = fresh();
  bench.device.attach(1, recorder(bench, 0x6a));
  return bench;
}

/** What the steps read, and the state that they leave. */
function play(bench: Bench, list: readonly Step[]): unknown[] {
  return [...list.map((perform) => perform(bench)), bench.device.save()];
}

it('is the same whether its pins are watched, read now and then, or left alone', () => {
  const property = fc.property(steps, (list) => {
    const [watched, glanced] = [withSlave(), withSlave()];
    watched.record('SCLK');
    watched.record('SDATA');
    const alone = withSlave();
    for (const [index, perform] of list.entries()) {
      const result = perform(alone);
      expect([perform(watched), perform(glanced)]).toEqual([result, result]);
      if (index % 3 === 0) expect(glanced.level('SDATA')).toBe(watched.level('SDATA'));
    }
    expect(watched.device.save()).toEqual(alone.device.save());
    expect(glanced.device.save()).toEqual(alone.device.save());
  });
  fc.assert(property, RUNS);
});

it('carries on from a restore, though the other driver of SDATA is restored after it', () => {
  const property = fc.property(steps, drive, steps, (before, level, after) => {
    const [bench, twin] = [withSlave(), withSlave()];
    play(bench, before);
    bench.setPin('SDATA', level);
    twin.clock.restart(bench.now);
    Pin.quietly(() => {
      twin.device.restore(bench.device.save());
      twin.setPin('SDATA', level);
    });
    twin.advance(0);
    expect(play(twin, after)).toEqual(play(bench, after));
  });
  fc.assert(property, RUNS);
});

it('gives a slave the same result at the same clocks, by bytes or by pins', () => {
  const property = fc.property(fc.nat(3), byte, byte, fc.nat(9), (SCLKDIV, sent, reply, gap) => {
    const converse = (isByPins: boolean) => {
      const bench = fresh();
      const slave = recorder(bench, reply);
      if (isByPins) attachByPins(bench, slave);
      else bench.device.attach(0, slave);
      const edges: number[] = [];
      bench.device.pins.SDATA.onEdge(() => edges.push(bench.now));
      const wait = advance((16 << SCLKDIV) + gap);
      bench.write('SSC', { SCLKDIV, DE0: 1 });
      bench.write('SSD0', sent);
      wait(bench);
      bench.read('SSR');
      wait(bench);
      bench.write('SSC', 0);
      return { received: bench.read('SSR'), calls: slave.calls, edges };
    };
    const byBytes = converse(false);
    expect(byBytes.received).toBe(reply);
    expect(byBytes.calls[1]).toBe(`${sent} at ${16 << SCLKDIV}`);
    expect(converse(true)).toEqual(byBytes);
  });
  fc.assert(property, RUNS);
});
