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
    mayHitCode: () => unknown,
    branch: (inside) => inside(),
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

const ALWAYS_FAST = new Map<Variant, boolean>();

/**
 * Whether a variant has a fast path whatever its operands are. Given `head`, an instruction's first
 * four bytes, it is enough that the variant has a fast path for those bytes.
 */
export function hasFastPath(variant: Variant, head?: number): boolean {
  const attempt = (bytes?: number) =>
    fitsFastPath((backend) => {
      const unknown = backend.get(0);
      const head = bytes === undefined ? unknown : backend.code.value(bytes);
      emitInstruction(backend, variant, { head, tail: () => unknown, descriptor: unknown });
    });
  const isAlways = ALWAYS_FAST.get(variant) ?? attempt();
  ALWAYS_FAST.set(variant, isAlways);
  return isAlways || (head !== undefined && attempt(head));
}
