import type { TranslatorMemory } from '@am186/device/internal';
import { ENTRY_MODULE, FAST_PATH_MODULE } from '#interpreter';
import type { Code } from '../code/code.js';
import type { HostHelper } from '../code/symbols.js';
import { encodeModule, type Layout } from '../code/webassembly.js';
import { dispatcher } from './dispatcher.js';
import { MAX_REGIONS } from './tables.js';

type Run = (argument: number) => number;

/** The functions through which translated code reaches devices. */
export type Host = Record<HostHelper, (first: number, second: number, third: number) => number>;

// The ECMAScript library's types leave WebAssembly out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: { readonly run: Run } };
  Table: new (shape: {
    element: 'anyfunc';
    initial: number;
  }) => { set(index: number, run: Run | null): void };
};

declare function atob(base64: string): string;

/** Compiled once, so that every processor gets the host's optimized code for them. */
let prebuilt: object[] | undefined;

function compilePrebuilt(base64: string): object {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
  return new WebAssembly.Module(bytes);
}

/**
 * Compiles each region as a WebAssembly module, and keeps the function table through which the
 * dispatcher calls them. The constructor throws if the host forbids compiling WebAssembly.
 */
export class Linker {
  /** Runs translated code from CS:IP, and returns what the dispatcher does. Its argument is ignored. */
  readonly dispatch: Run;
  /** The interpreter's fast path. Returns 1 if it stopped at a hot branch target. */
  readonly interpret: Run;
  /** Enters the handler of an interrupt type. Returns 0, with nothing done, if it cannot. */
  readonly enterHandler: Run;
  readonly #regions = new WebAssembly.Table({ element: 'anyfunc', initial: MAX_REGIONS });
  readonly #imports: object;
  readonly #layout: Layout;

  constructor({ memory }: TranslatorMemory, layout: Layout, host: Host) {
    this.#imports = { host: { ...host, memory, regions: this.#regions } };
    this.#layout = layout;
    this.dispatch = this.#compile(dispatcher());
    prebuilt ??= [FAST_PATH_MODULE, ENTRY_MODULE].map(compilePrebuilt);
    [this.interpret, this.enterHandler] = prebuilt.map((module) => this.#instantiate(module));
  }

  link(number: number, code: Code): void {
    this.#regions.set(number, this.#compile(code));
  }

  unlink(number: number): void {
    this.#regions.set(number, null);
  }

  #compile(code: Code): Run {
    return this.#instantiate(new WebAssembly.Module(encodeModule(code, this.#layout)));
  }

  #instantiate(module: object): Run {
    return new WebAssembly.Instance(module, this.#imports).exports.run;
  }
}
