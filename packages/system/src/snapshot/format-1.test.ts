// The files are as the first release wrote and read them. They must never be regenerated.
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { boardOfSnapshot, readBoardFile } from '../board-file/index.js';
import { Machine } from '../index.js';
import { decodeSnapshot } from './file.js';

const file = (name: string) => readFileSync(new URL(`../../firmware/${name}`, import.meta.url));
const stored = () => decodeSnapshot(file('format-1.snap'));

/** Its firmware counts a tick each 40,000 clocks, a DMA round each 1,000 ticks, and echoes. */
const [TICKS, ROUNDS] = [0x500, 0x504];

it('a snapshot of format 1 opens whole', () => {
  const snapshot = stored();
  const again = Machine.restore(snapshot, { board: boardOfSnapshot(snapshot) }).save();
  for (const group of ['units', 'parts'] as const) {
    const differs = (name: string) => !isDeepStrictEqual(again[group][name], snapshot[group][name]);
    expect(Object.keys(snapshot[group]).filter(differs)).toEqual([]);
  }
  expect({ ...again, units: {}, parts: {} }).toEqual({ ...snapshot, units: {}, parts: {} });
});

it('it goes on from the middle of a frame, on the board file that it was made with', async () => {
  const machine = Machine.restore(stored(), { board: await readBoardFile(file('format-1.yaml')) });
  expect([TICKS, ROUNDS].map((at) => machine.readWord(at))).toEqual([250, 0]);
  machine.run({ clocks: 1000 * 40_000 });
  expect([TICKS, ROUNDS].map((at) => machine.readWord(at))).toEqual([1250, 1]);
  // "format one" had been typed, and its first letter had come back.
  expect([machine.console.text, machine.diagnostics]).toEqual(['ormat one', []]);
});

// Each was saved 1,000 clocks into a `jmp $` at the reset vector. That release reset T0CON to 0000h.
it.each(['80c186', '80c188'])('a snapshot of an %s opens whole, and runs on', (chip) => {
  const snapshot = decodeSnapshot(file(`format-1-${chip}.snap`));
  const machine = Machine.restore(snapshot);
  expect(machine.save().units).toEqual(snapshot.units);
  expect([machine.run({ clocks: 1000 }), machine.register('T0CON')]).toEqual(['limit', 0]);
  machine.reset();
  expect([machine.names.chip, machine.register('T0CON')]).toEqual([chip, 2]);
});
