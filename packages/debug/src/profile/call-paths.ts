// Counts clocks by call path, as a tree. A frame's tag in the tracker caches its caller's node.
import type { CpuRegisters } from '@am186/cpu-core';
import { MEMORY_SIZE } from '@am186/device';
import type { Symbols } from '@am186/images';
import { Field } from '../call-stack/frame-table.js';
import { physical } from '../call-stack/routines.js';
import type { Tracker } from '../call-stack/tracker.js';
import type { FunctionFinder } from './functions.js';
import type { ProfiledPath } from './report.js';

/** A deeper function replaces the last one of its path. */
const MAX_DEPTH = 128;
/** Once there are this many, a new path keeps only its last function. */
const MAX_PATHS = 2 ** 15;
/** In place of a function's address: code that has no symbol, and was not called. */
const UNNAMED = MEMORY_SIZE;
/** The parent of the outermost functions. */
const ROOT = 0;

interface Node {
  readonly parent: number;
  readonly depth: number;
  readonly address: number;
  clocks: number;
}

export class CallPaths {
  readonly #tracker: Tracker;
  readonly #regs: CpuRegisters;
  readonly #functionAt: FunctionFinder | undefined;
  /** By address: 1 more than the address of its function's symbol, or 0 until it is looked up. */
  readonly #owners = new Int32Array(MEMORY_SIZE);
  readonly #nodes: Node[] = [{ parent: ROOT, depth: 0, address: UNNAMED, clocks: 0 }];
  readonly #children = new Map<number, number>();
  /** The instruction that is expected next, its callers' node and its own. */
  #address = -1;
  #callers = ROOT;
  #node = this.#nodes[ROOT];

  constructor(tracker: Tracker, regs: CpuRegisters, functionAt: FunctionFinder | undefined) {
    this.#tracker = tracker;
    this.#regs = regs;
    this.#functionAt = functionAt;
  }

  /** Finds the path of the next instruction. Call it before the first step, and after each. */
  locate(): void {
    const { cs, ip, ss, sp } = this.#regs;
    const at = (cs << 16) | ip;
    const key = this.#tracker.innermost(at, (ss << 16) | sp);
    this.#address = physical(at);
    this.#enter(this.#callersOf(key), this.#functionOf(this.#address, key));
  }

  spend(address: number, clocks: number): void {
    // CS:IP has been changed from outside, as by a reset.
    if (address !== this.#address) this.#enter(ROOT, this.#ownerOf(address));
    this.#node.clocks += clocks;
  }

  /** A caller comes before what it calls. */
  report(symbols: Symbols | undefined): ProfiledPath[] {
    return this.#nodes.slice(1).map(({ parent, address, clocks }) => {
      const caller = parent === ROOT ? undefined : parent - 1;
      if (address === UNNAMED) return { caller, name: undefined, address: undefined, clocks };
      const owner = this.#functionAt?.(address);
      const name = owner?.address === address ? owner.name : symbols?.labelAt(address);
      return { caller, name, address, clocks };
    });
  }

  /** By the address of each symbol, the clocks of all paths through it. Recursion counts once. */
  totals(): Map<number, number> {
    const nodes = this.#nodes;
    const sums = nodes.map(({ clocks }) => clocks);
    const totals = new Map<number, number>();
    for (let n = nodes.length - 1; n > ROOT; n--) {
      sums[nodes[n].parent] += sums[n];
      const owner = this.#ownerOf(nodes[n].address);
      let outer = nodes[n].parent;
      while (outer !== ROOT && this.#ownerOf(nodes[outer].address) !== owner) {
        outer = nodes[outer].parent;
      }
      if (outer === ROOT) totals.set(owner, (totals.get(owner) ?? 0) + sums[n]);
    }
    return totals;
  }

  #enter(callers: number, address: number): void {
    const isSame = callers === this.#callers && address === this.#node.address;
    if (isSame && this.#node.depth > 0) return;
    this.#callers = callers;
    this.#node = this.#nodes[this.#child(callers, address)];
  }

  /** The path that led to a frame. The handler of a hardware interrupt starts a path of its own. */
  #callersOf(key: number): number {
    if (key < 0) return ROOT;
    const { table } = this.#tracker;
    const tag = table.get(key, Field.tag);
    if (tag !== 0) return tag - 1;
    let callers = ROOT;
    if (!this.#tracker.isInterruption(key)) {
      const parent = table.parentOf(key);
      const outer = parent < 0 ? ROOT : Math.max(ROOT, table.get(parent, Field.tag) - 1);
      callers = this.#child(outer, this.#functionOf(physical(table.get(key, Field.site)), parent));
    }
    table.words[table.indexOf(key) + Field.tag] = callers + 1;
    return callers;
  }

  /** The frame's entry stands in for a symbol that is missing, as a static function's often is. */
  #functionOf(address: number, key: number): number {
    const owner = this.#ownerOf(address);
    if (key < 0) return owner;
    const entry = physical(this.#tracker.table.get(key, Field.entry));
    return owner === UNNAMED || (owner < entry && entry <= address) ? entry : owner;
  }

  #ownerOf(address: number): number {
    if (address === UNNAMED) return UNNAMED;
    this.#owners[address] ||= (this.#functionAt?.(address)?.address ?? UNNAMED) + 1;
    return this.#owners[address] - 1;
  }

  #child(parent: number, address: number): number {
    const nodes = this.#nodes;
    const { depth, parent: grandparent } = nodes[parent];
    if (depth === MAX_DEPTH) return this.#child(grandparent, address);
    const key = parent * (UNNAMED + 1) + address;
    const known = this.#children.get(key);
    if (known !== undefined) return known;
    if (nodes.length > MAX_PATHS && parent !== ROOT) return this.#child(ROOT, address);
    this.#children.set(key, nodes.length);
    return nodes.push({ parent, depth: depth + 1, address, clocks: 0 }) - 1;
  }
}
