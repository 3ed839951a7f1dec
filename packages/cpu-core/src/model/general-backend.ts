import { Code, type Helper } from '../code/code.js';
import type { Input, Value } from '../code/value.js';
import type { Backend, Width } from './backend.js';

/** Code that copes with everything: all state is in the slots, and the unit makes every access. */
export class GeneralBackend implements Backend {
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
