import { Code } from '../code/code.js';
import { NotQuick, QuickBackend, type QuickEngine } from '../model/quick-backend.js';
import type { Variant } from './decode.js';
import { perform } from './perform.js';

/** Whether something can be written as quick code. Finds out by trying. */
export function canBeQuick(write: (backend: QuickBackend) => void): boolean {
  const code = new Code();
  const unknown = code.parameter('unknown');
  const ignore = () => {};
  const engine: QuickEngine = {
    code,
    writePages: 0,
    get: () => unknown,
    mayHitCode: () => unknown,
    branch: (inside) => inside(),
    set: ignore,
    payForAccess: ignore,
    abandon: ignore,
    jumped: ignore,
  };
  try {
    const backend = new QuickBackend(engine);
    write(backend);
    backend.finish();
    return true;
  } catch (error) {
    if (error instanceof NotQuick) return false;
    throw error;
  }
}

const ALWAYS_QUICK = new Map<Variant, boolean>();

/** Whether a variant can be, whatever its bytes are, or else with these first four. */
export function isQuick(variant: Variant, head?: number): boolean {
  const attempt = (bytes?: number) =>
    canBeQuick((backend) => {
      const unknown = backend.get(0);
      const head = bytes === undefined ? unknown : backend.code.value(bytes);
      perform(backend, variant, { head, tail: () => unknown, entry: unknown });
    });
  const isAlways = ALWAYS_QUICK.get(variant) ?? attempt();
  ALWAYS_QUICK.set(variant, isAlways);
  return isAlways || (head !== undefined && attempt(head));
}
