import type { TranslatorMemory } from '@am186/device/internal';
import type { Code } from '../code/code.js';
import { encodeModule, type Layout } from '../code/webassembly.js';
import { dispatcher } from './dispatcher.js';
import { MAX_REGIONS } from './tables.js';

type Run = (argument: number) => number;

// The ECMAScript library's types leave WebAssembly out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: { readonly run: Run } };
  Table: new (shape: {
    element: 'anyfunc';
    initial: number;
  }) => { set(index: number, run: Run | null): void };
};

/**
 * Compiles each region as a WebAssembly module, and keeps the function table through which the
 * dispatcher calls them. The constructor throws if the host forbids compiling WebAssembly.
 */
export class Linker {
  /** Runs translated code from CS:IP, and returns an `Exit`. Its argument is ignored. */
  readonly dispatch: Run;
  readonly #regions = new WebAssembly.Table({ element: 'anyfunc', initial: MAX_REGIONS });
  readonly #translatorMemory: TranslatorMemory;
  readonly #layout: Layout;

  constructor(translatorMemory: TranslatorMemory, layout: Layout) {
    this.#translatorMemory = translatorMemory;
    this.#layout = layout;
    this.dispatch = this.#compile(dispatcher());
  }

  link(number: number, code: Code): void {
    this.#regions.set(number, this.#compile(code));
  }

  unlink(number: number): void {
    this.#regions.set(number, null);
  }

  #compile(code: Code): Run {
    const module = new WebAssembly.Module(encodeModule(code, this.#layout));
    const host = { memory: this.#translatorMemory.memory, regions: this.#regions };
    return new WebAssembly.Instance(module, { host }).exports.run;
  }
}
