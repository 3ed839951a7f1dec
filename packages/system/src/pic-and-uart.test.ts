import { Pic82c59a, Uart16550 } from '@am186/parts';
import { describe, expect, it } from 'vitest';
import type { BoardDefinition } from './index.js';
import {
  BOTH_CHIPS,
  boardWith,
  codes,
  firmware,
  KB,
  loaded,
  recordCycles,
} from './machine.fixture.js';

/** In the order of the firmware's RESCON values. */
const ROLES = ['alone', 'slave', 'master'] as const;
const UART_TYPE = 0x24;
const TEXT = 'More than the sixteen bytes of a FIFO, and no multiple of eight!?';

function boardFor(role: (typeof ROLES)[number]): BoardDefinition {
  const board = boardWith(KB, 8 * KB, (board) => {
    const { pins } = board.attach(new Pic82c59a(board.context('pic')), { select: 'PCS0' });
    const uart = board.attach(new Uart16550(board.context('com')), { select: 'PCS1' });
    board.useAsConsole(uart);
    uart.pins.IRQ.connect(pins.IR4);
    pins.INT.connect(board.pin('INT0'));
    pins.INTA.connect(board.pin('INTA0'));
    if (role === 'slave') pins.SP.drive('pulled-low');
    if (role === 'master') {
      pins.IR2.connect(board.pin('IRQ'));
      pins.SELECT2.connect(board.pin('SELECT'));
    }
  });
  return { ...board, resetConfiguration: ROLES.indexOf(role) };
}

describe.each(BOTH_CHIPS)('an 82C59A and a 16550 on the %s', (chip) => {
  const boot = (role: (typeof ROLES)[number]) =>
    loaded(firmware('pic-echo'), { chip, board: boardFor(role) });

  it.each(ROLES)('echo input typed before start-up, by interrupts (%s)', (role) => {
    const machine = boot(role);
    machine.console.send(TEXT);
    expect(machine.run({ until: TEXT, seconds: 0.1 })).toBe('matched');
    expect([machine.console.text, codes(machine)]).toEqual([TEXT, []]);
  });

  it.each(ROLES)('give the type in the second of two acknowledge cycles (%s)', (role) => {
    const machine = boot(role);
    const cycles = recordCycles(machine);
    machine.console.send('x');
    machine.run({ until: 'x', seconds: 0.1 });
    const data = cycles.filter(({ kind }) => kind === 'acknowledge').map(({ data }) => data);
    expect(data.slice(0, 2)).toEqual([0xff, UART_TYPE]);
  });

  it("let the chip give its own type when the master's cascade lines select it", () => {
    const machine = boot('master');
    let selections = 0;
    machine.pin('SELECT').onEdge((high) => {
      if (!high) selections++;
    });
    machine.run({ seconds: 0.0105 });
    expect([machine.cpu.regs.bp, selections, codes(machine)]).toEqual([10, 10, []]);
  });

  it('carry on from a snapshot taken in the middle of the echo', () => {
    const [machine, twin] = [boot('master'), boot('master')];
    machine.console.send(TEXT);
    machine.run({ seconds: 0.002 });
    twin.restore(machine.save());
    machine.console.clear();
    for (const each of [machine, twin]) each.run({ seconds: 0.02 });
    expect(twin.console.text).toContain(TEXT.slice(-20));
    expect([twin.console.text, twin.save()]).toEqual([machine.console.text, machine.save()]);
  });
});
