// Every host that this runs on has WebAssembly, but the ECMAScript library's types do not.
declare const WebAssembly: {
  Memory: new (size: { initial: number; maximum: number }) => { readonly buffer: ArrayBuffer };
};

/** Where a translator may keep its tables, in the same WebAssembly memory as the pool's bytes. */
export interface Workspace {
  /** A `WebAssembly.Memory`, whose first bytes are the pool's. */
  readonly memory: { readonly buffer: ArrayBuffer };
  /** Where the workspace starts. It has a byte for each byte of the pool, and a megabyte more. */
  readonly offset: number;
}

const WASM_PAGE = 1 << 16;
const SPARE = 1 << 20;

const POOLS = new WeakMap<ArrayBufferLike, MemoryPool>();

/**
 * One block from which a board's memories take their storage. The interpreter then reaches all of
 * them through a single array, and translated code can reach them at all.
 */
export class MemoryPool {
  readonly bytes: Uint8Array;
  #workspace: Workspace | undefined;
  #used = 0;

  /** The default holds the address space twice over; the host commits only what is touched. */
  constructor(size: number = 2 << 20) {
    const offset = Math.ceil(size / WASM_PAGE) * WASM_PAGE;
    const memory = reserve(2 * offset + SPARE);
    this.bytes = memory ? new Uint8Array(memory.buffer, 0, size) : new Uint8Array(size);
    this.#workspace = memory && { memory, offset };
    POOLS.set(this.bytes.buffer, this);
  }

  /** The workspace of the pool that `storage` came from. Only the first caller gets it. */
  static claimWorkspace(storage: Uint8Array): Workspace | undefined {
    const pool = POOLS.get(storage.buffer);
    if (pool === undefined) return undefined;
    const workspace = pool.#workspace;
    pool.#workspace = undefined;
    return workspace;
  }

  /** Zeroed storage. When the pool is full it comes from outside, and works the same, slowly. */
  allocate(size: number): Uint8Array {
    const start = this.#used;
    if (start + size > this.bytes.length) return new Uint8Array(size);
    // Page table entries keep a cycle's length in the low byte of an offset.
    this.#used = Math.ceil((start + size) / 256) * 256;
    return this.bytes.subarray(start, start + size);
  }

  /** Where in `bytes` some storage starts, or undefined if it is not from this pool. */
  offsetOf(storage: Uint8Array): number | undefined {
    if (storage.buffer !== this.bytes.buffer) return undefined;
    return storage.byteOffset - this.bytes.byteOffset;
  }
}

/** A host may have WebAssembly switched off, or be short of the address space that it reserves. */
function reserve(bytes: number): Workspace['memory'] | undefined {
  try {
    const pages = bytes / WASM_PAGE;
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}
