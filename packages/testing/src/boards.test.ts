import { describe, expect, it } from 'vitest';
import { Rig } from './index.js';
import { BOTH_CHIPS, board, firmware } from './rig.fixture.js';

/** Where the firmware leaves what it saw. */
const SEEN = 0x500;
const SECTOR = 0xf8000;

const SMALL_PARTS = await board(`
  parts:
    rom: { type: rom, size: 512K, select: UCS }
    rtc: { type: ds12885, select: PCS0, start: 2024-12-31T23:59:59, pins: { irq: PIO2 } }
    stub: { type: stub, select: PCS1, size: 1, answers: { 0: [12h, 34h] } }
    eeprom: { type: 24c02, pins: { scl: PIO0, sda: PIO1 } }
  pulls: { PIO0: high, PIO1: high, PIO2: high }`);

function runToHalt(rig: Rig): void {
  rig.waitForHalt();
  expect(rig.diagnostics).toEqual([]);
}

const part = <Kind>(rig: Rig, name: string) => rig.machine.device(name) as Kind;

const lights = (rig: Rig) =>
  [7, 6, 5, 4, 3, 2, 1, 0].map((n) => +part<{ isLit: boolean }>(rig, `led${n}`).isLit).join('');

describe.each(BOTH_CHIPS)('%s', (chip) => {
  it('on demo, firmware lights the LEDs, reads the button and sets the clock', () => {
    const rig = new Rig({ chip, board: 'demo' }).load(firmware('demo-board'));
    expect(lights(rig)).toBe('00000000');
    part<{ press(): void }>(rig, 'button').press();
    runToHalt(rig);
    const seconds = Math.floor(rig.machine.seconds);
    expect([...rig.read(SEEN, 8)]).toEqual([1, seconds, 0x42, 0, 1, 1, 7, 0]);
    expect(lights(rig)).toBe('10100101');
    expect(lights(rig.fork())).toBe('10100101');
  });

  it('on demo, firmware rewrites a flash sector from RAM and finds it after a restart', () => {
    const rig = new Rig({ chip, board: 'demo' }).load(firmware('demo-board'));
    rig.load(Uint8Array.of(0x77, 7, 0, 0), { address: SECTOR - 1 });
    runToHalt(rig);
    expect([...rig.read(SECTOR - 1, 4)]).toEqual([0x77, 8, 0xff, 0xff]);
    rig.machine.reset();
    runToHalt(rig);
    expect([...rig.read(SECTOR, 1), ...rig.read(SEEN, 1)]).toEqual([9, 0]);
  });

  it('with no external RAM, firmware talks to a DS12885, a stub and an EEPROM', () => {
    const rig = new Rig({ chip, board: SMALL_PARTS }).load(firmware('small-parts'));
    runToHalt(rig);
    // At midnight the alarm, all zeros, matches too.
    expect([...rig.read(SEEN, 5)]).toEqual([0xf0, 0x25, 0x12, 0x34, 0xc3]);
    expect(part<{ bytes: Uint8Array }>(rig, 'eeprom').bytes[0x10]).toBe(0xc3);
  });
});
