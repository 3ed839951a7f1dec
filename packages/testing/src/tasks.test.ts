import { describe, expect, it } from 'vitest';
import { Rig } from './index.js';
import { BOTH_CHIPS, board, firmware, KB } from './rig.fixture.js';

const IMAGE = firmware('tasks');
const ROM_ONLY = await board('parts: { rom: { type: rom, size: 2K, select: UCS } }');

// Where tasks.asm puts things in internal RAM.
const CODE = 0x1000;
const COUNTERS = CODE + IMAGE.length;
const TICKS = COUNTERS + 4;
const COPY = COUNTERS + 8 * 4 + KB;

const STATUS_LINE =
  /second (?<second>\d+), ticks (?<ticks>\d+), pre-empted (?<preempted>\d+), registers (?<registers>\d+), sums (?<sums>\d+), copies (?<copies>\d+), echoed (?<echoed>\d+), faults (?<faults>\d+)\r\n/g;

function statusLines(text: string): Record<string, number>[] {
  return [...text.matchAll(STATUS_LINE)].map(({ groups = {} }) =>
    Object.fromEntries(Object.entries(groups).map(([name, digits]) => [name, Number(digits)])),
  );
}

/** A rig at the moment when the firmware starts its tick. */
function boot(chip: string): Rig {
  const rig = new Rig({ chip, board: ROM_ONLY }).load(IMAGE);
  const { machine } = rig;
  while (!machine.fields('T2CON').EN && machine.seconds < 0.1) machine.step();
  return rig;
}

/** Only the tasks that check their registers hold the same value in ES and BX. */
function damageRegister(rig: Rig): void {
  const { regs } = rig.machine.cpu;
  if (regs.es === regs.bx) regs.bp = 0;
}

describe.each(BOTH_CHIPS)('the task switcher on the %s', (chip) => {
  const booted = boot(chip);

  it('runs a minute from internal RAM alone, with its checks intact', () => {
    const rig = booted.fork();
    const { machine } = rig;
    const memories = machine.devices.filter((device) => 'memory' in device);
    expect(memories.map(({ name }) => name)).toEqual(['rom']);
    rig.write(0x100000 - IMAGE.length, new Uint8Array(IMAGE.length).fill(0xff));

    // Each piece holds every byte value, outlasts both rings, and meets a burst and a status line.
    const piece = Buffer.from(Array.from({ length: 4 * KB }, (_, n) => (n * 7) & 0xff));
    const start = machine.seconds;
    for (const seconds of [0.9, 29.9, 58.9]) {
      rig.runUntil(`${start + seconds}s`);
      rig.send(piece);
    }
    rig.runUntil(`${start + 60.0505}s`);

    const text = Buffer.from(machine.console.bytes).toString('latin1');
    const lines = statusLines(text);
    expect(rig.diagnostics).toEqual([]);
    expect(rig.readWord(TICKS)).toBe(60_050);
    expect(lines.map(({ second }) => second)).toEqual(Array.from({ length: 60 }, (_, n) => n + 1));
    for (const { second, ticks } of lines) expect(Math.floor(ticks / 100)).toBe(second * 10);
    expect(text.replace(STATUS_LINE, '')).toBe(piece.toString('latin1').repeat(3));

    // The last line is printed during the 600th burst, so that one may be counted or not.
    const { preempted, registers, sums, copies, echoed, faults } = lines[59];
    expect({ echoed, faults }).toEqual({ echoed: 3 * piece.length, faults: 0 });
    for (const rounds of [registers / 2, sums, copies]) expect([599, 599.5, 600]).toContain(rounds);
    expect(preempted).toBeGreaterThan(4000);
  });

  it.each<[string, (rig: Rig) => void]>([
    ['a register', damageRegister],
    ['its code', (rig) => rig.write(CODE, [0])],
    ['a DMA copy', (rig) => rig.write(COPY + KB - 2, [0, 0])],
    ['the tick count', (rig) => rig.write(TICKS, [0, 0])],
  ])('counts a fault when %s is damaged', (_, damage) => {
    const rig = booted.fork();
    rig.runFor('100ms');
    for (let n = 0; n < 200; n++) {
      rig.runFor('130us');
      damage(rig);
    }
    const [, faults] = rig.waitFor(/faults (\d+)\r\n/, { within: '1s' });
    expect(Number(faults)).toBeGreaterThan(0);
  });
});
