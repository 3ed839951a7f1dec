// AM186_SOAK=3600 makes this an emulated hour.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Machine } from '@am186/system';
import { expect, it } from 'vitest';

const SECONDS = Number(process.env.AM186_SOAK ?? 10);
const CLOCKS_A_TICK = 40_000;
const TYPED = 'x'.repeat(1000);

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

function megabytesInUse(): number {
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

it('with every unit at work, nothing drifts and memory stays flat', {
  timeout: SECONDS * 6000,
}, async ({ annotate }) => {
  const machine = new Machine({ board: 'demo' });
  machine.load(readFileSync(new URL('../firmware/soak.bin', import.meta.url)));
  const count = (address: number) =>
    machine.readWord(address) + machine.readWord(address + 2) * 2 ** 16;
  const [rises, memory]: number[][] = [[], []];
  let [waves, echoed] = [0, 0];
  machine.console.onOutput(() => echoed++);
  machine.pin('TMROUT0').onRise(() => {
    // The first two rising edges come from setting up the pin and starting the timer.
    rises[Math.min(++waves, 4)] = machine.clocks;
  });

  for (let second = 0; second < SECONDS; second++) {
    machine.console.send(TYPED);
    for (const level of ['low', 'high'] as const) {
      machine.setPin('INT4', level);
      machine.run({ seconds: second + (level === 'low' ? 0.5 : 1) - machine.seconds });
    }
    if ((second + 1) % Math.ceil(SECONDS / 10) === 0) memory.push(megabytesInUse());
  }
  // A run ends at the next boundary between instructions.
  expect(machine.seconds - SECONDS).toBeLessThan(1e-5);

  // To the middle of a tick, which began within the first few thousand clocks.
  machine.run({ clocks: 1.5 * CLOCKS_A_TICK - (machine.clocks % CLOCKS_A_TICK) });
  const ticks = Math.floor(machine.clocks / CLOCKS_A_TICK);
  const counts = [ticks, Math.floor(ticks / 1000), Math.floor(ticks / 100), SECONDS];
  expect([0x500, 0x504, 0x508, 0x50c].map(count)).toEqual(counts);
  expect(rises[4] - rises[3]).toBe((waves - 3) * CLOCKS_A_TICK);
  expect([echoed, machine.diagnostics]).toEqual([SECONDS * TYPED.length, []]);
  // The console keeps up to two megabytes of its output.
  expect(Math.max(...memory) - memory[0]).toBeLessThan(5);
  await annotate(`${ticks} ticks; megabytes: ${memory.map((used) => used.toFixed(1)).join(' ')}`);
});
