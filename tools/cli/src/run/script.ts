// --script FILE. This is a separate chunk, loaded only with that flag.
import type { Symbols } from '@am186/images';
import { readFile, UsageError } from '@am186/launch';
import type { RunLimits, RunResult } from '@am186/system';
import { MAX_SCRIPT_SIZE, Script } from '@am186/testing/script';
import type { Disk } from '../files.js';
import type { Driver } from './driver.js';
import { earlier, NO_LIMIT } from './limit.js';

export function readScript(disk: Disk, path: string): Uint8Array {
  if (path === '') throw new UsageError('the name of the --script file is empty');
  return readFile(disk, path, MAX_SCRIPT_SIZE, 'a script');
}

/** Carries out a script's steps between the runs of a driver. */
export class ScriptedRun {
  readonly #driver: Driver;
  readonly #script: Script;
  #state: 'new' | 'running' | 'over' = 'new';

  /** Throws if a step is invalid. */
  constructor(driver: Driver, name: string, content: Uint8Array, symbols: Symbols | undefined) {
    this.#driver = driver;
    this.#script = new Script(driver.machine, content, {
      name,
      symbols,
      recorder: {
        send: (data) => driver.console.send(data),
        change: (change) => driver.change(change),
        attach: (instrument) => driver.attach(instrument),
        explain: () => driver.explain(symbols),
        callStack: () => driver.callStack(),
      },
    });
  }

  /** The current step, as `FILE:LINE`. */
  get place(): string | undefined {
    return this.#script.place;
  }

  /**
   * Like `Driver.run`. Returns `paused` after each step, since the step may have woken an idle
   * machine.
   */
  run(limits: RunLimits): RunResult | 'paused' {
    const script = this.#script;
    const driver = this.#driver;
    // GDB may continue after the script's end.
    if (this.#state === 'over') return driver.run(limits);
    if (driver.isHeld) return 'paused';

    const { place, limits: own } = script;
    const both = earlier({ ...NO_LIMIT, ...limits }, { ...NO_LIMIT, ...own });
    const result = this.#state === 'new' ? 'paused' : driver.run({ ...own, ...both });
    const report = script.advance(result === 'paused' ? undefined : result);
    const isOver = report !== undefined || script.place === undefined;
    this.#state = isOver ? 'over' : 'running';
    if (isOver)
      driver.conclude(report === undefined ? { why: 'passed' } : { why: 'failed', report });
    return result === 'limit' && !isOver && script.place === place ? result : 'paused';
  }
}
