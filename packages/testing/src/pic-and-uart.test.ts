import { awaitsInput } from '@am186/debug';
import { describe, expect, it } from 'vitest';
import { Rig } from './index.js';
import { BOTH_CHIPS, board, firmware } from './rig.fixture.js';

/** In the order of the firmware's RESCON values. */
const ROLES = ['alone', 'slave', 'master'] as const;
const UART_TYPE = 0x24;
const TEXT = 'More than the sixteen bytes of a FIFO, and no multiple of eight!?';

type Role = (typeof ROLES)[number];

const WIRING: Record<Role, string> = {
  alone: '',
  slave: 'pulls: { pic.sp: low }',
  master: 'wires: [[pic.ir2, IRQ], [pic.select2, SELECT]]',
};

const boardFor = (role: Role) =>
  board(`
    rescon: ${ROLES.indexOf(role)}
    parts:
      rom: { type: rom, size: 1K, select: UCS }
      ram: { type: sram, size: 8K, select: LCS }
      pic: { type: 82c59a, select: PCS0, pins: { int: INT0, inta: INTA0 } }
      com: { type: uart16550, select: PCS1, pins: { irq: pic.ir4 } }
    console: com
    ${WIRING[role]}`);

describe.each(BOTH_CHIPS)('an 82C59A and a 16550 on the %s', (chip) => {
  const boot = async (role: Role) =>
    new Rig({ chip, board: await boardFor(role), within: '100ms' }).load(firmware('pic-echo'));

  it.each(ROLES)('echo input typed before start-up, by interrupts (%s)', async (role) => {
    const rig = await boot(role);
    rig.send(TEXT);
    rig.waitFor(TEXT);
    expect([rig.output, rig.diagnostics]).toEqual([TEXT, []]);
  });

  it('are seen to wait for input', async () => {
    const rig = await boot('alone');
    rig.runFor('10ms');
    expect(awaitsInput(rig.machine)).toBe(true);
  });

  it.each(ROLES)('give the type in the second of two acknowledge cycles (%s)', async (role) => {
    const rig = await boot(role);
    const answers: number[] = [];
    rig.machine.bus.observe(({ kind, data }) => {
      if (kind === 'acknowledge') answers.push(data);
    });
    rig.send('x');
    rig.waitFor('x');
    expect(answers.slice(0, 2)).toEqual([0xff, UART_TYPE]);
  });

  it("let the chip give its own type when the master's cascade lines select it", async () => {
    const rig = await boot('master');
    let selections = 0;
    rig.machine.pin('SELECT').onEdge((high) => {
      if (!high) selections++;
    });
    rig.runFor('10.5ms');
    expect([rig.machine.cpu.regs.bp, selections, rig.diagnostics]).toEqual([10, 10, []]);
  });

  it('carry on in a fork made in the middle of the echo', async () => {
    const rig = await boot('master');
    rig.send(TEXT);
    rig.runFor('2ms');
    const twin = rig.fork();
    for (const each of [rig, twin]) each.runFor('20ms');
    expect([twin.output, twin.machine.save()]).toEqual([TEXT, rig.machine.save()]);
  });
});
