// The interpreter's general half: one small function for each variant, and a few shared ones.
import type { Code } from '../code/code.js';
import { enterHandler } from '../instructions/control.js';
import type { Variant } from '../instructions/decode.js';
import { perform } from '../instructions/perform.js';
import { countElement } from '../instructions/strings.js';
import { survey } from '../instructions/survey.js';
import type { Backend } from '../model/backend.js';
import { GeneralBackend } from '../model/general-backend.js';
import { Processor } from '../model/processor.js';
import { idle, setFetchSpeed, takeBytes } from '../model/timing.js';

function routine(write: (backend: Backend, code: Code) => void): Code {
  const backend = new GeneralBackend();
  write(backend, backend.code);
  return backend.code;
}

export function handler(variant: Variant): Code {
  return routine((backend, code) => {
    const [head, tail, entry] = ['head', 'tail', 'entry'].map((name) => code.parameter(name));
    perform(backend, variant, { head, tail: () => tail, entry });
  });
}

/** The clocks of one element in which the bus is free. */
export function elementClocks(variant: Variant): number {
  return (variant.form.repeated?.[1] ?? 0) - survey(variant).ownClocks;
}

/** Writes out one element of a repeated string instruction. */
export function performElement(backend: Backend, variant: Variant): void {
  const { form } = variant;
  const cpu = new Processor(backend, form);
  cpu.spend(elementClocks(variant));
  form.meaning(cpu);
  countElement(cpu, form.compares ?? false);
}

export function element(variant: Variant): Code {
  return routine((backend) => performElement(backend, variant));
}

export function sharedRoutines(): Record<string, Code> {
  return {
    setFetchSpeed: routine((backend, code) => setFetchSpeed(backend, code.parameter('clocks'))),
    takeBytes: routine((backend, code) => takeBytes(backend, code.parameter('length'))),
    spend: routine((backend, code) => idle(backend, code.parameter('clocks'))),
    enterHandler: routine((backend, code) => {
      enterHandler(new Processor(backend), code.parameter('type'));
    }),
    readFlags: routine((backend, code) => code.return(new Processor(backend).flags.read())),
    writeFlags: routine((backend, code) => {
      new Processor(backend).flags.write(code.parameter('flags'));
    }),
  };
}
