// The processors that cases run on, one kind for each engine.
import { Cpu } from '@am186/cpu-core';

export type TestedEngine = 'interpreter' | 'translator';

/** A processor and its megabyte of RAM. */
export interface Subject {
  readonly cpu: Cpu;
  readonly memory: Uint8Array;
}

type Run = (argument: number) => number;
type Instance = new (...inputs: object[]) => { exports: { run: Run } };

const NOP = 0x90;

export function interpreting(): Subject {
  const memory = new Uint8Array(1 << 20);
  return { memory, cpu: Cpu.withMemory(memory, { engine: 'interpreter' }) };
}

/**
 * The translator leaves some instructions to the interpreter, and `Cpu` does not say which engine
 * ran. So this wraps the dispatcher, which is the first WebAssembly instance that a processor
 * creates, and calls `onTranslated` when CS:IP changes inside it.
 */
export function translating(onTranslated: () => void): Subject {
  const memory = Cpu.createMemory();
  const cpu = Cpu.withMemory(memory, { engine: 'translator' });
  const place = () => cpu.regs.cs * 0x10000 + cpu.regs.ip;
  const host: { Instance: Instance } | undefined = Reflect.get(globalThis, 'WebAssembly');
  if (host === undefined) return { memory, cpu };

  let isWatching = false;
  const watched = (run: Run) => (argument: number) => {
    const before = place();
    const exit = run(argument);
    if (isWatching && place() !== before) onTranslated();
    return exit;
  };
  const { Instance } = host;
  host.Instance = new Proxy(Instance, {
    construct(_, inputs) {
      host.Instance = Instance;
      return { exports: { run: watched(new Instance(...inputs).exports.run) } };
    },
  });
  try {
    memory[0] = NOP;
    cpu.regs.cs = 0;
    cpu.step();
    memory[0] = 0;
  } finally {
    host.Instance = Instance;
  }
  isWatching = true;
  return { memory, cpu };
}
