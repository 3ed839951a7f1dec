import { Code } from '../code/code.js';
import type { Helper } from '../code/symbols.js';
import type { Input, Value } from '../code/value.js';
import type { Backend, Width } from './backend.js';

/**
 * Emits slow-path code, which handles every case: all state stays in the slots, and every memory
 * access is a call to the execution unit.
 */
export class SlowBackend implements Backend {
  readonly code: Code = new Code();

  get(slot: Input): Value {
    return this.code.load('slots', slot);
  }

  set(slot: Input, value: Input): void {
    this.code.store('slots', slot, value);
  }

  read(address: Value, width: Width): Value {
    return this.call('readMemory', address, width / 8);
  }

  write(address: Value, width: Width, value: Value): void {
    this.call('writeMemory', address, width / 8, value.unsigned(width));
  }

  call(helper: Helper, ...inputs: Input[]): Value {
    return this.code.call(helper, inputs);
  }

  when(condition: Value, then: () => void, otherwise?: () => void): void {
    this.code.when(condition, then, otherwise);
  }

  jumped(): void {
    this.call('emptyQueue');
  }
}
