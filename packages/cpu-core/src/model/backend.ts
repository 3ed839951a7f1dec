import type { Code, Helper } from '../code/code.js';
import type { Input, Value } from '../code/value.js';

/** The bits in an operand. */
export type Width = 8 | 16;

/** How an engine reaches state and memory. This is all that differs from one engine to another. */
export interface Backend {
  readonly code: Code;
  get(slot: Input): Value;
  set(slot: Input, value: Input): void;
  /** Runs the bus cycles and takes their time. `address` has 20 bits. */
  read(address: Value, width: Width): Value;
  write(address: Value, width: Width, value: Value): void;
  call(helper: Helper, ...inputs: Input[]): Value;
  when(condition: Value, then: () => void, otherwise?: () => void): void;
  /** Told after each change of the flow of control. */
  jumped(): void;
}
