import { type Button, Ds12885, Eeprom24c, type Led, Stub } from '@am186/parts';
import { describe, expect, it } from 'vitest';
import { type BoardDefinition, Machine } from '../index.js';
import { BOTH_CHIPS, firmware, loaded } from '../machine.fixture.js';
import { minimal } from './minimal.js';

/** Where the firmware leaves what it saw. */
const SEEN = 0x500;
const SECTOR = 0xf8000;

function runToHalt(machine: Machine): void {
  expect(machine.run({ seconds: 5 })).toBe('halted');
  expect(machine.diagnostics).toEqual([]);
}

const lights = (machine: Machine) =>
  [7, 6, 5, 4, 3, 2, 1, 0].map((n) => +(machine.device(`led${n}`) as Led).isLit).join('');

describe.each(BOTH_CHIPS)('%s', (chip) => {
  it('on demo, firmware lights the LEDs, reads the button and sets the clock', () => {
    const machine = loaded(firmware('demo-board'), { chip, board: 'demo' });
    expect(lights(machine)).toBe('00000000');
    (machine.device('button') as Button).press();
    runToHalt(machine);
    const seconds = Math.floor(machine.seconds);
    expect([...machine.readMemory(SEEN, 8)]).toEqual([1, seconds, 0x42, 0, 1, 1, 7, 0]);
    expect(lights(machine)).toBe('10100101');
    expect(lights(Machine.restore(machine.save()))).toBe('10100101');
  });

  it('on demo, firmware rewrites a flash sector from RAM and finds it after a restart', () => {
    const machine = loaded(firmware('demo-board'), { chip, board: 'demo' });
    machine.load(Uint8Array.of(0x77, 7, 0, 0), { address: SECTOR - 1 });
    runToHalt(machine);
    expect([...machine.readMemory(SECTOR - 1, 4)]).toEqual([0x77, 8, 0xff, 0xff]);
    machine.reset();
    runToHalt(machine);
    expect([...machine.readMemory(SECTOR, 1), ...machine.readMemory(SEEN, 1)]).toEqual([9, 0]);
  });

  it('on minimal with more parts, firmware talks to a DS12885, a stub and an EEPROM', () => {
    const board: BoardDefinition = {
      name: 'test',
      build(builder) {
        minimal.build(builder);
        const rtc = new Ds12885(builder.context('rtc'), { start: '2024-12-31T23:59:59' });
        builder.attach(rtc, { select: 'PCS0' }).pins.IRQ.connect(builder.pin('PIO2'));
        const stub = new Stub(builder.context('stub'), { size: 1, answers: { 0: [0x12, 0x34] } });
        builder.attach(stub, { select: 'PCS1' });
        const eeprom = builder.add(new Eeprom24c(builder.context('eeprom'), { type: '24c02' }));
        eeprom.pins.SCL.connect(builder.pin('PIO0'));
        eeprom.pins.SDA.connect(builder.pin('PIO1'));
        for (const pin of ['PIO0', 'PIO1', 'PIO2']) builder.pull(pin, 'high');
      },
    };
    const machine = loaded(firmware('small-parts'), { chip, board });
    runToHalt(machine);
    // At midnight the alarm, all zeros, matches too.
    expect([...machine.readMemory(SEEN, 5)]).toEqual([0xf0, 0x25, 0x12, 0x34, 0xc3]);
    expect((machine.device('eeprom') as Eeprom24c).bytes[0x10]).toBe(0xc3);
  });
});
