import { Pin } from '@am186/device';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Bench, FRAME, feed, fresh, running, transmitted } from './bench.fixture.js';
import { SPBAUD, SPCT, SPTD, Uart } from './index.js';
import { NaiveUart } from './naive-uart.fixture.js';

const RUNS = { seed: 186, numRuns: 200 };

const upTo = (max: number) => fc.noBias(fc.nat(max));
const step = <Action extends string>(action: Action, value: fc.Arbitrary<number>, weight = 1) => ({
  arbitrary: fc.record({ action: fc.constant(action), value }),
  weight,
});
const many = <Item>(item: fc.Arbitrary<Item>) => fc.array(item, { minLength: 60, maxLength: 60 });

// Half bits, so that edges often fall on the very clock of a sample.
const halfBits = upTo(24).map((count) => 16 * count);
const mostlyOn = fc.tuple(upTo(0xfff), upTo(0xfff), upTo(0xfff)).map(([a, b, c]) => {
  return (a & ~(0x300 & (b | c))) | (0x005 & (b | c));
});
const COMMON_STEPS = [
  step('SPCT', mostlyOn),
  step('SPBAUD', upTo(1)),
  step('SPTD', upTo(0xffff), 2),
  step('SPSTS', upTo(0xffff)),
  step('read', fc.constant(0), 2),
  step('wait', fc.oneof(halfBits, upTo(40), upTo(400)), 8),
];

function perform(bench: Bench, { action, value }: { action: string; value: number }): void {
  if (action === 'wait') bench.advance(value);
  else if (action === 'read') bench.read('SPRD');
  else if (action === 'RXD') bench.setPin('RXD', value ? 'floating' : 'low');
  else if (action === 'receive') bench.device.receive(value);
  else if (action === 'reset') bench.device.reset();
  else bench.write(action, value);
}

describe('under random use, the port', () => {
  it('agrees with a model that works clock by clock', () => {
    const steps = many(fc.oneof(...COMMON_STEPS, step('RXD', upTo(1), 6)));
    const property = fc.property(steps, fc.boolean(), (script, isWatched) => {
      const bench = fresh();
      const naive = new NaiveUart();
      const sent = transmitted(bench);
      const { TXD, IRQ } = bench.device.pins;
      let heard = true;
      if (isWatched) TXD.onEdge((high) => (heard = high));
      const compare = () => {
        const txd = +(isWatched ? heard : TXD.isHigh);
        const found = [bench.peek(0x82), bench.peek(0x86), txd, IRQ.isHigh, sent.length];
        const wanted = [naive.status, naive.data, naive.txd, naive.irq, naive.sent.length];
        if (found.some((item, index) => item !== wanted[index])) expect(found).toEqual(wanted);
      };
      for (const { action, value } of script) {
        if (action === 'wait') {
          for (let clock = 0; clock < value; clock++) {
            bench.advance(1);
            naive.tick();
            compare();
          }
          continue;
        }
        perform(bench, { action, value });
        if (action === 'read') naive.readData();
        else if (action === 'RXD') naive.setRxd(value);
        else naive.write(action, value);
        compare();
      }
      expect(sent).toEqual(naive.sent);
    });
    fc.assert(property, RUNS);
  });

  it('gives the same result at the same clocks for bytes as for pin levels', () => {
    const frames = fc.array(fc.tuple(upTo(0xff), fc.boolean()), { minLength: 1, maxLength: 4 });
    const property = fc.property(upTo(0xff), frames, (bits, bytes) => {
      const [byByte, byPin] = [fresh(), fresh()];
      const sender = new Uart({ clock: byPin.clock });
      sender.pins.TXD.connect(byPin.device.pins.RXD);
      for (const uart of [byByte.device, byPin.device, sender]) {
        uart.write(SPBAUD.offset, 0);
        uart.write(SPCT.offset, bits | 0x405);
      }
      const view = ({ device }: Bench) => {
        const { RXD, IRQ } = device.pins;
        return [device.peek(0x82), device.peek(0x86), RXD.isHigh, IRQ.isHigh, device.canReceive];
      };
      for (const [byte, isRead] of bytes) {
        byByte.device.receive(byte);
        sender.write(SPTD.offset, byte);
        while (sender.isBusy) {
          for (const bench of [byByte, byPin]) {
            bench.advance(1);
            if (isRead && bench.peek(0x82) & 0x10) bench.read('SPRD');
          }
          if (`${view(byByte)}` !== `${view(byPin)}`) expect(view(byByte)).toEqual(view(byPin));
        }
        expect(byByte.peek('SPRD')).toBe(byte & (SPCT.WLGN.of(bits) ? 0xff : 0x7f));
      }
    });
    fc.assert(property, RUNS);
  });

  it('has the same state whether it is watched or restored, with bytes in flight too', () => {
    const steps = many(
      fc.oneof(...COMMON_STEPS, step('receive', upTo(0xff), 2), step('RXD', upTo(3), 2)),
    );
    const property = fc.property(steps, (script) => {
      const [plain, twin] = [fresh(), fresh()];
      twin.record('RXD');
      twin.record('TXD');
      for (const next of script) {
        perform(plain, next);
        perform(twin, next);
        const saved = JSON.stringify(twin.device.save());
        expect(saved).toBe(JSON.stringify(plain.device.save()));
        twin.clock.restart(twin.now);
        Pin.quietly(() => {
          twin.device.restore(fresh().device.save());
          twin.device.restore(JSON.parse(saved));
        });
        expect(twin.level('RXD')).toBe(plain.level('RXD'));
      }
    });
    fc.assert(property, { ...RUNS, numRuns: 60 });
  });

  it('loses no byte of a console, whatever firmware does to its set-up', () => {
    const text = Array.from({ length: 12 }, (_, index) => 0x41 + index);
    const steps = many(
      fc.oneof(
        step(
          'SPCT',
          mostlyOn.map((value) => value & ~SPCT.BRK.mask),
        ),
        step('SPBAUD', upTo(1)),
        step('reset', fc.constant(0)),
        step('wait', upTo(FRAME), 6),
      ),
    );
    const property = fc.property(steps, (script) => {
      const bench = fresh();
      const received: number[] = [];
      const run = (next: { action: string; value: number }) => {
        perform(bench, next);
        expect(bench.peek('SPSTS') & 0x0f).toBe(0);
        if (bench.fields('SPSTS').RDR) received.push(bench.read('SPRD'));
      };
      feed(bench.device, text);
      script.forEach(run);
      running({}, bench);
      for (const _ of text) run({ action: 'wait', value: 2 * FRAME });
      expect(received).toEqual(text);
    });
    fc.assert(property, { ...RUNS, numRuns: 60 });
  });
});
