import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

const PACKAGE = new URL('../dist/index.js', import.meta.url).href;

/** Adds up 100 to 1 with the built package, in a new process. */
function runWith(...flags: string[]): string {
  const program = `
    import { Cpu } from '${PACKAGE}';
    // mov cx, 100; add ax, cx; loop $-2; hlt
    const memory = new Uint8Array(0x100);
    memory.set([0xb9, 100, 0, 0x01, 0xc8, 0xe2, 0xfc, 0xf4]);
    const cpu = Cpu.withMemory(memory);
    cpu.regs.cs = 0;
    cpu.run(10000);
    if (cpu.regs.ax !== 5050) throw new Error('The sum is ' + cpu.regs.ax);`;
  const call = [...flags, '--input-type=module', '--eval', program];
  return execFileSync(process.execPath, call, { encoding: 'utf8', maxBuffer: 1 << 26 });
}

it('runs where making code from strings is forbidden', () => {
  expect(() => runWith('--disallow-code-generation-from-strings')).not.toThrow();
});

it('keeps the fast path under the 60 KB of bytecode that V8 will optimize', () => {
  const listing = runWith('--print-bytecode', '--print-bytecode-filter=runFastPath');
  const length = Number(/Bytecode length: (\d+)/.exec(listing)?.[1]);
  expect(length).toBeLessThan(60 * 1024);
});
