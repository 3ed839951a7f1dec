// The translator by itself. The system package compares it with the interpreter on whole machines.
import { spawnSync } from 'node:child_process';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { bytes } from './cpu.fixture.js';
import { Cpu, type Engine } from './index.js';

const PACKAGE = new URL('../dist/index.js', import.meta.url).href;

/** mov bx, 1; add ax, bx; jmp back */
const ADDING = bytes('BB 01 00 01 D8 EB F9');
/** Long enough for `auto` to find that loop hot. */
const LONG = 3_000_000;

function start(engine: Engine, memory = Cpu.createMemory()): Cpu {
  memory.set(ADDING);
  const cpu = Cpu.withMemory(memory, { engine });
  cpu.regs.cs = 0;
  return cpu;
}

function outcome(cpu: Cpu): unknown {
  cpu.run(LONG);
  return { ...cpu.save(), now: cpu.clock.now };
}

/** Runs a module that has `Cpu`, `memory` and an eager `cpu` at 0:0, and gives what it prints. */
function printed(flags: string[], program: string): string {
  const text = `
    import { Cpu } from '${PACKAGE}';
    const memory = Cpu.createMemory();
    const cpu = Cpu.withMemory(memory, { engine: 'translator' });
    cpu.regs.cs = 0;
    ${program}`;
  const call = [...flags, '--input-type=module', '--eval', text];
  const { stdout, stderr } = spawnSync(process.execPath, call, { encoding: 'utf8' });
  return stdout.trim() || stderr;
}

afterEach(() => vi.unstubAllGlobals());

describe.each(['auto', 'translator'] as const)('with the engine %s', (engine) => {
  it('a hot loop is translated, and ends as it does when interpreted', () => {
    const [cpu, interpreter] = [start(engine), start('interpreter')];
    expect(outcome(cpu)).toEqual(outcome(interpreter));
    expect([cpu.translatedInstructions > 0, interpreter.translatedInstructions]).toEqual([true, 0]);
  });

  it('a hot loop runs on through the end of its segment', () => {
    const [cpu, interpreter] = [engine, 'interpreter' as const].map((engine) => {
      // At FFE0h, 32 times inc ax; at 0, jmp FFE0h.
      const memory = Cpu.createMemory().fill(0x40, 0xffe0, 0x10000);
      const cpu = start(engine, memory);
      memory.set(bytes('EB DE'));
      return cpu;
    });
    expect(outcome(cpu)).toEqual(outcome(interpreter));
    expect(cpu.translatedInstructions).toBeGreaterThan(0);
  });

  it('a hot loop may have its stack in the first or the last page of RAM', () => {
    for (const sp of [0x100, 0x3000]) {
      const [cpu, interpreter] = [engine, 'interpreter' as const].map((engine) => {
        const memory = Cpu.createMemory().subarray(0, 0x3000);
        const cpu = start(engine, memory);
        // inc ax; push ax; pop bx; mov [3000h], bx; add dx, [3000h], which is past the RAM; jmp back
        memory.set(bytes('40 50 5B 89 1E 00 30 03 16 00 30 EB F3'));
        cpu.regs.sp = sp;
        return cpu;
      });
      expect(outcome(cpu)).toEqual(outcome(interpreter));
      expect(cpu.translatedInstructions).toBeGreaterThan(0);
    }
  });

  it('code that is put straight into the array between runs is seen', () => {
    const memory = Cpu.createMemory();
    const cpu = start(engine, memory);
    cpu.run(LONG);
    memory[1] = 2;
    cpu.run(100);
    expect(cpu.regs.bx).toBe(2);
  });

  it('an ordinary array is interpreted', () => {
    const cpu = start(engine, new Uint8Array(0x1000));
    expect(outcome(cpu)).toEqual(outcome(start('interpreter')));
    expect(cpu.translatedInstructions).toBe(0);
  });

  it.each(['Memory', 'Table', 'Module', 'Instance'])(
    'a host whose WebAssembly.%s throws is asked once, and gets the interpreter',
    (name) => {
      const expected = outcome(start('interpreter'));
      const refuse = vi.fn(function refuse() {
        throw new Error('Refused by the content security policy');
      });
      const host = Reflect.get(globalThis, 'WebAssembly');
      vi.stubGlobal('WebAssembly', Object.create(host, { [name]: { value: refuse } }));
      const cpu = start(engine);
      expect(outcome(cpu)).toEqual(expected);
      expect([cpu.translatedInstructions, refuse.mock.calls.length]).toEqual([0, 1]);
    },
  );
});

it('refuses an engine that it does not have', () => {
  expect(() => start('jit' as Engine)).toThrow(/engine must be auto or .*, not jit/);
});

it.each(['--jitless', '--no-expose-wasm'])('under node %s the interpreter runs', (flag) => {
  const program = `
    memory.set([${ADDING}]);
    cpu.run(1000);
    console.log(typeof WebAssembly, cpu.regs.bx, cpu.translatedInstructions);`;
  expect(printed([flag], program)).toBe('undefined 1 0');
});

it('endless new code fills the cache only so far, and the host frees what is dropped', () => {
  const program = `
    const made = [];
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct(Instance, inputs) {
        const instance = new Instance(...inputs);
        made.push(new WeakRef(instance));
        return instance;
      },
    });
    // Each is inc ax, and a jump to the next.
    for (let n = 0; n < 3000; n++) memory.set([0x40, 0xeb, 0], 3 * n);
    const sizes = [1000, 1500].map((count) => {
      while (cpu.regs.ax < count) cpu.run(1000);
      return cpu.translatedInstructions;
    });
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    const alive = made.filter((instance) => instance.deref()).length;
    console.log(JSON.stringify({ sizes, made: made.length, alive, ax: cpu.regs.ax }));`;
  const { sizes, made, alive } = JSON.parse(printed(['--expose-gc'], program));
  expect(made).toBeGreaterThan(1500);
  expect(sizes[1]).toBeLessThan(1.1 * sizes[0]);
  expect(alive).toBeLessThan(600);
});
