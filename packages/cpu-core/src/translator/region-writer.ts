// Translates one region: a set of x86 blocks that becomes one WebAssembly function.
// This file chooses the blocks and joins them; block-writer.ts tracks the
// state within each. A block has one entry. It continues past conditional jumps, and ends at an
// unconditional jump, a slow-path instruction or a length limit.
//
// The function takes the number of the block to start at, and has this shape:
//
// - Load the budget and the count of instructions from the slots.
// - `dispatch`: a loop that branches to block number `next`. The blocks follow in address order.
// - After `lookUp`: find a computed CS:IP in the entry table, and loop if it is in this region.
// - After `exit`: store the budget and the count, and return `Exit.leftRegion` or a side exit's number.
import type { PageTable } from '@am186/device';
import { type Block, Code, type Label } from '../code/code.js';
import type { Variable } from '../code/symbols.js';
import type { Value } from '../code/value.js';
import { branchKindOf, isTraced } from '../model/branch-record.js';
import { Slot } from '../model/slots.js';
import { PREFETCHED_AFTER_JUMP, queueSize } from '../model/timing.js';
import { BlockWriter, type RegionContext } from './block-writer.js';
import type { MainRam } from './main-ram.js';
import { type Instruction, readInstruction } from './read-instruction.js';
import {
  type BlockEntry,
  Exit,
  entryKey,
  FIRST_SIDE_EXIT,
  findEntry,
  MAX_BLOCKS,
  type SideExit,
} from './tables.js';
import { writeBranchRecord } from './write-branch-record.js';
import { writeParts } from './write-parts.js';

/** Everything that the translation of a region depends on. */
export interface RegionRequest {
  readonly number: number;
  readonly pages: PageTable;
  /** True on the 188's 8-bit bus. */
  readonly isNarrow: boolean;
  /** The clocks to fetch the full width of the bus from the memory that holds the code. */
  readonly fetchClocks: number;
  /** The clocks of the longest bus cycle in any directly mapped memory. */
  readonly slowestCycle: number;
  /** Whether any page has a RAM beneath it. */
  readonly writesThrough: boolean;
  /** `Slot.tracedBranches`. */
  readonly tracedBranches: number;
  readonly maxInstructions: number;
  readonly mainRam: MainRam | undefined;
  /** The addresses of instructions that have failed the main-RAM guard. They use the page table. */
  readonly guardMissAddresses: ReadonlySet<number>;
  /** Which blocks to include: a higher number is translated sooner, and 0 is left out. */
  readonly priority: (entry: BlockEntry) => number;
  /** The priority that a block needs once the region has so many instructions. */
  readonly leastPriority: (size: number) => number;
}

export interface WrittenInstruction extends Instruction {
  /** Whether it writes memory. */
  readonly stores: boolean;
  /** The `id` of the value that its code starts with, for listings. */
  readonly firstValue: number;
}

export interface WrittenRegion {
  readonly code: Code;
  readonly mainRam: MainRam | undefined;
  /** The region's block entries, each with its block's number. */
  readonly entries: readonly { readonly entry: BlockEntry; readonly block: number }[];
  readonly instructions: readonly WrittenInstruction[];
  /** By number, from `FIRST_SIDE_EXIT`. */
  readonly sideExits: readonly SideExit[];
}

/** A block that the region starts from or branches to. */
interface Target {
  readonly entry: BlockEntry;
  readonly index: number;
  readonly label: Label;
  /** Undefined if the block is not translated. It then becomes a stub that exits the region. */
  body?: Block;
  loopsToItself: boolean;
  priority: number;
}

/**
 * A block ends where it reaches another block's entry, unless it is still shorter than this. It
 * then goes on and duplicates the other block's code, so that a small loop stays in one block.
 */
const SHORT_BLOCK_INSTRUCTIONS = 12;
const MAX_BLOCK_INSTRUCTIONS = 64;

/** Translates the blocks at `roots` and those that they lead to, in order of priority. */
export function writeRegion(request: RegionRequest, roots: readonly BlockEntry[]): WrittenRegion {
  return new RegionWriter(request).write(roots);
}

class RegionWriter implements RegionContext {
  readonly code = new Code();
  readonly budget: Variable;
  readonly count: Variable;
  readonly constants: ReadonlyMap<number, number>;
  readonly slowestCycle: number;
  readonly writesThrough: boolean;

  readonly #request: RegionRequest;
  readonly #targets = new Map<number, Target>();
  readonly #instructions: WrittenInstruction[] = [];
  readonly #sideExits: SideExit[] = [];
  readonly #waiting: Target[] = [];
  readonly #labels = {
    exit: { name: 'exit' },
    dispatch: { name: 'dispatch' },
    lookUp: { name: 'lookUp' },
    selfLoop: { name: 'selfLoop' },
  };
  readonly #next: Variable;
  readonly #reason: Variable;
  /** The CS, IP and `prefetched` that `lookUp` is to find. */
  readonly #wanted: readonly Variable[];
  #current: Target | undefined;

  constructor(request: RegionRequest) {
    const { code } = this;
    const byteCost = request.fetchClocks << +request.isNarrow;
    this.#request = request;
    this.slowestCycle = request.slowestCycle;
    this.writesThrough = request.writesThrough;
    this.constants = new Map([
      [Slot.zero, 0],
      [Slot.narrow, +request.isNarrow],
      [Slot.byteCost, byteCost],
      [Slot.fullQueue, byteCost * queueSize(request.isNarrow)],
    ]);
    this.#next = code.variable('next', code.parameter('block'));
    this.#reason = code.variable('reason', Exit.leftRegion);
    this.#wanted = ['CS', 'IP', 'prefetched'].map((name) => code.variable(name, 0));
    this.budget = code.variable('budget', code.load('slots', Slot.budget));
    this.count = code.variable('count', code.load('slots', Slot.count));
    code.store('slots', Slot.region, request.number);
    for (const slot of [Slot.byteCost, Slot.fullQueue])
      code.store('slots', slot, this.constants.get(slot) ?? 0);
  }

  write(roots: readonly BlockEntry[]): WrittenRegion {
    for (const root of roots) this.#addTarget(root, this.#request.priority(root));
    // Leave enough block numbers for all the targets that one more block can add.
    const hasRoom = () =>
      this.#instructions.length < this.#request.maxInstructions &&
      this.#targets.size < MAX_BLOCKS - 2 * MAX_BLOCK_INSTRUCTIONS;
    while (this.#waiting.length > 0 && hasRoom()) {
      // Among equal priorities the newest is taken, so that the region follows the flow of control.
      const best = this.#waiting.reduce((a, b) => (b.priority >= a.priority ? b : a));
      if (best.priority < this.#request.leastPriority(this.#instructions.length)) break;
      this.#waiting.splice(this.#waiting.indexOf(best), 1);
      best.body = this.#writeBlock(best);
    }
    this.#assemble();
    const written = [...this.#targets.values()].filter(({ body }) => body !== undefined);
    const entries = written.map(({ entry, index }) => ({ entry, block: index }));
    return {
      code: this.code,
      mainRam: this.#request.mainRam,
      entries,
      instructions: this.#instructions,
      sideExits: this.#sideExits,
    };
  }

  goTo(entry: BlockEntry, isJump: boolean): void {
    const { code } = this;
    const from = this.#current as Target;
    const to = this.#addTarget(entry, isJump ? this.#request.priority(entry) : from.priority);
    if (to === from) {
      from.loopsToItself = true;
      code.continue(this.#labels.selfLoop);
    } else if (inLayoutOrder(from, to) < 0) {
      code.break(to.label);
    } else {
      code.set(this.#next, to.index);
      code.continue(this.#labels.dispatch);
    }
  }

  lookUp(...position: Value[]): void {
    for (let n = 0; n < position.length; n++) this.code.set(this.#wanted[n], position[n]);
    this.code.break(this.#labels.lookUp);
  }

  exit(sideExit: SideExit): void {
    this.code.set(this.#reason, FIRST_SIDE_EXIT + this.#sideExits.push(sideExit) - 1);
    this.code.break(this.#labels.exit);
  }

  /**
   * Returns the target for a block entry, and queues it for translation if its priority is above 0.
   */
  #addTarget(entry: BlockEntry, priority: number): Target {
    const key = entryKey(entry);
    let target = this.#targets.get(key);
    if (target === undefined) {
      const index = this.#targets.size;
      target = {
        entry,
        index,
        label: { name: `block${index}` },
        loopsToItself: false,
        priority: 0,
      };
      this.#targets.set(key, target);
    }
    if (priority > 0 && target.priority === 0) this.#waiting.push(target);
    target.priority = Math.max(target.priority, priority);
    return target;
  }

  #writeBlock(target: Target): Block | undefined {
    const { pages, isNarrow, fetchClocks, maxInstructions, priority } = this.#request;
    const { cs } = target.entry;
    const read = (ip: number) => readInstruction(pages, isNarrow, fetchClocks, cs, ip);
    if (read(target.entry.ip) === undefined) return undefined;

    this.#current = target;
    return this.code.detached(() => {
      const writer = new BlockWriter(this, target.entry);
      for (let length = 0; !writer.hasLeft; length++) {
        const { ip, prefetched } = writer.position;
        const instruction = read(ip);
        const isEntry =
          prefetched !== undefined && priority({ cs, ip, prefetched: PREFETCHED_AFTER_JUMP }) > 0;
        const limit = Math.min(
          isEntry ? SHORT_BLOCK_INSTRUCTIONS : MAX_BLOCK_INSTRUCTIONS,
          maxInstructions,
        );
        if (instruction === undefined || length >= limit) {
          writer.endBlock(false);
          break;
        }
        this.#writeInstruction(writer, instruction);
        const { mnemonic } = instruction.parts[instruction.parts.length - 1].variant.form;
        // A RET's target is not known at translation time, so the CALL adds the return address.
        const returnEntry = { cs, ip: ip + instruction.length, prefetched: PREFETCHED_AFTER_JUMP };
        if (mnemonic === 'call' && priority(returnEntry) > 0)
          this.#addTarget(returnEntry, priority(returnEntry));
      }
    });
  }

  #writeInstruction(writer: BlockWriter, instruction: Instruction): void {
    const { mainRam, guardMissAddresses, tracedBranches } = this.#request;
    const firstValue = this.code.valueCount;
    const { parts, length } = instruction;
    const kind = tracedBranches ? branchKindOf(parts[parts.length - 1].variant.form) : undefined;
    writer.beforeJump =
      kind && isTraced(kind, tracedBranches)
        ? () => writeBranchRecord(writer, kind, length)
        : undefined;
    writer.write(guardMissAddresses.has(instruction.address) ? undefined : mainRam, () =>
      writeParts(writer, parts),
    );
    this.#instructions.push({ ...instruction, stores: writer.stores, firstValue });
  }

  /**
   * Joins the blocks into the function. WebAssembly has no goto, so they are nested in address
   * order, which makes a forward jump a `break`. A backward or computed jump goes round the
   * dispatch loop.
   */
  #assemble(): void {
    const { code } = this;
    const { exit, dispatch, lookUp, selfLoop } = this.#labels;
    const targets = [...this.#targets.values()];
    const leaveFor = (ip: Value | number, prefetched: Value | number) => {
      code.store('slots', Slot.IP, ip);
      code.store('slots', Slot.prefetched, prefetched);
      code.break(exit);
    };
    let nest = code.detached(() =>
      code.breakTable(
        code.get(this.#next),
        targets.map(({ label }) => label),
      ),
    );
    for (const { label, entry, body, loopsToItself } of targets.toSorted(inLayoutOrder)) {
      const inner = nest;
      nest = code.detached(() => {
        code.block(label, () => code.append(inner));
        if (body === undefined) leaveFor(entry.ip, entry.prefetched);
        else if (loopsToItself) code.loop(selfLoop, () => code.append(body));
        else code.append(body);
      });
    }

    code.block(exit, () =>
      code.loop(dispatch, () => {
        code.block(lookUp, () => code.append(nest));
        const [cs, ip, prefetched] = this.#wanted.map((variable) => code.get(variable));
        const { region, block } = findEntry(code, cs, ip, prefetched);
        code.when(region.isNot(this.#request.number), () => leaveFor(ip, prefetched));
        code.set(this.#next, block);
      }),
    );
    code.store('slots', Slot.budget, code.get(this.budget));
    code.store('slots', Slot.count, code.get(this.count));
    code.return(code.get(this.#reason));
  }
}

function inLayoutOrder({ entry: a, index: i }: Target, { entry: b, index: j }: Target): number {
  return a.cs + a.ip - (b.cs + b.ip) || i - j;
}
