import { deviceContract, TestBench } from '@am186/device/testing';
import { Rom } from '@am186/parts';
import { type BoardDefinition, Machine } from '@am186/system';
import { expect, test } from 'vitest';
import { Supervisor } from './supervisor.js';

const fresh = () => new TestBench((context) => new Supervisor(context), { hertz: 1_000_000 });

for (const { title, check } of deviceContract((context) => new Supervisor(context))) {
  test(title, check);
}

test('ALARM is high from the end of the time until LATE is cleared', () => {
  const bench = fresh();
  bench.write('TIMEOUT', { MS: 5 });
  bench.advance(4999);
  expect(bench.level('ALARM')).toBe('low');
  bench.advance(1);
  expect(bench.level('ALARM')).toBe('high');
  bench.write('STATUS', { LATE: 0 });
  expect(bench.level('ALARM')).toBe('low');
});

test('a timeout of 0 is reported', () => {
  const bench = fresh();
  bench.write('TIMEOUT', 0);
  expect(bench.diagnostics).toMatchObject([{ code: 'zero-timeout' }]);
});

test('on a board, it responds at its port and drives INT0', () => {
  const board: BoardDefinition = {
    name: 'supervised',
    build(board) {
      board.attach(new Rom(board.context('rom'), { size: 1024 }), { select: 'UCS' });
      const supervisor = new Supervisor(board.context('supervisor'));
      board.attach(supervisor, { at: 0x80, space: 'io' });
      supervisor.pins.ALARM.connect(board.pin('INT0'));
    },
  };
  const machine = new Machine({ board });
  // mov al, 2; out 80h, al; jmp $
  machine.load(Uint8Array.of(0xb0, 2, 0xe6, 0x80, 0xeb, 0xfe), { address: 0xffff0 });
  machine.run({ seconds: 0.003 });
  expect(machine.fields('REQST').I0).toBe(1);
});
