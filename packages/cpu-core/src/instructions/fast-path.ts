import { Code } from '../code/code.js';
import { FastBackend, type FastPathWriter, NoFastPathError } from '../model/fast-backend.js';
import type { Variant } from './decode.js';
import { emitInstruction } from './emit.js';

/**
 * Whether `write` can be emitted as fast-path code. It is emitted once, as a trial, to find out.
 */
export function fitsFastPath(write: (backend: FastBackend) => void): boolean {
  const code = new Code();
  const unknown = code.parameter('unknown');
  const ignore = () => {};
  const writer: FastPathWriter = {
    code,
    writePages: 0,
    get: () => unknown,
    bailOutIf: ignore,
    when: (condition, then, otherwise) => code.when(condition, then, otherwise),
    set: ignore,
    chargeAccess: ignore,
    bailOut: ignore,
    jumped: ignore,
  };
  try {
    const backend = new FastBackend(writer);
    write(backend);
    backend.finish();
    return true;
  } catch (error) {
    if (error instanceof NoFastPathError) return false;
    throw error;
  }
}

/** Whether a variant has a fast path in the interpreter, whatever its operands are. */
export function hasFastPath(variant: Variant): boolean {
  return fitsFastPath((backend) => {
    const unknown = backend.get(0);
    emitInstruction(backend, variant, { head: unknown, tail: () => unknown, descriptor: unknown });
  });
}
