import { PAGE_SIZE } from '@am186/device';
import type { Code, Variable } from '../code/code.js';
import type { Input, Value } from '../code/value.js';
import type { Width } from '../model/backend.js';
import type { Place, QuickEngine } from '../model/quick-backend.js';
import { Slot } from '../model/slots.js';
import type { MainRam } from './main-ram.js';
import { ALL_WRITE_PAGES, type Door, Exit } from './tables.js';

/** What a block needs from the region around it. */
export interface Frame {
  readonly code: Code;
  /** The slots that live in locals. IP, CS and `ahead` are assigned only on the way out of a block. */
  readonly locals: ReadonlyMap<number, Variable>;
  /** The slots that do not change within a region. */
  readonly constants: ReadonlyMap<number, number>;
  /** The longest bus cycle in any plain memory. */
  readonly slowestCycle: number;
  goTo(door: Door, isJump: boolean): void;
  /** Goes on from the place that the locals name. */
  lookUp(): void;
  exit(reason: number): void;
}

/** What the engine knows, at one point of a block, without any code having to work it out. */
interface Knowledge {
  cs: Value;
  ip: Value;
  ahead: Value;
  /** Clocks and instructions that are not yet in the locals. */
  clocks: number;
  count: number;
}

/** A run of instructions under one test of the budget is cut when it could take this long. */
const LONGEST_RUN = 32;

/**
 * The state of the processor while one block is written. IP, the queue and the clock counts are
 * constants here, so the clock model leaves no code but one subtraction at each way out.
 */
export class BlockEngine implements QuickEngine {
  readonly code: Code;
  readonly writePages: number = ALL_WRITE_PAGES;
  /** Whether the path being written has left the block. */
  hasLeft = false;
  /** Whether the instruction being written stores to memory. */
  stores = false;

  readonly #frame: Frame;
  #known: Knowledge;
  #override = 0;
  /** Where the instruction being written is expected to find its operands. */
  #mainRam: MainRam | undefined;
  #hasGuessed = false;
  #wayOut = { label: { name: '' }, isUsed: false };
  /** The most that the run under way can have taken so far, and where its test reads that from. */
  #worst = Number.POSITIVE_INFINITY;
  #test = { constant: 0 };
  /** The clocks that were not yet in the local at that test. */
  #testedAt = 0;

  constructor(frame: Frame, { cs, ip, ahead }: Door) {
    const { code } = frame;
    this.code = code;
    this.#frame = frame;
    this.#known = {
      cs: code.value(cs),
      ip: code.value(ip),
      ahead: code.value(ahead),
      clocks: 0,
      count: 0,
    };
  }

  /** Where the next instruction is. `ahead` is unknown after a shift by CL, until the next jump. */
  get position(): { ip: number; ahead: number | undefined } {
    return { ip: this.#known.ip.constant ?? 0, ahead: this.#known.ahead.constant };
  }

  /** Writes one instruction. Wherever `body` abandons it, it leaves by one shared way out. */
  write(mainRam: MainRam | undefined, body: () => void): void {
    const { code } = this;
    const before = { ...this.#known };
    const budget = this.#local(Slot.budget);
    const handBack = (reason: number) => {
      this.#settle(before, budget);
      this.#setPlace(before);
      this.#frame.exit(reason);
    };
    this.#testBudget(budget, () => handBack(Exit.shortOfTime));
    this.#override = 0;
    this.stores = false;
    this.#mainRam = mainRam;
    this.#hasGuessed = false;

    const done = { name: 'done' };
    const abandoned = { name: 'abandoned' };
    this.#wayOut = { label: abandoned, isUsed: false };
    const statements = code.detached(() => {
      body();
      if (this.#known.ahead.constant === undefined) this.#setLocal(Slot.ahead, this.#known.ahead);
    });
    code.block(done, () => {
      if (!this.#wayOut.isUsed) {
        code.append(statements);
        return;
      }
      code.block(abandoned, () => {
        code.append(statements);
        code.leave(done);
      });
      handBack(this.#hasGuessed ? Exit.strayed : Exit.general);
    });
    // A value does not outlive the block that it was made in.
    if (this.#known.ahead.constant === undefined) this.#known.ahead = this.#local(Slot.ahead);
    this.#known.count++;
  }

  /** An instruction starts only while the budget is above 0. One test covers a run of them. */
  #testBudget(budget: Value, giveUp: () => void): void {
    if (this.#worst > LONGEST_RUN) {
      const test = { kind: 'constant' as const, constant: 0 };
      this.code.when(budget.isBelow(this.code.late(test)), giveUp);
      this.#test = test;
      this.#worst = 0;
      this.#testedAt = this.#known.clocks;
    }
    this.#test.constant = this.#testedAt + this.#worst + 1;
  }

  /** Ends the block, and goes on at the next instruction. */
  goOn(isJump: boolean): void {
    const { cs, ip, ahead } = this.#known;
    this.#settle(this.#known, this.#local(Slot.budget));
    if (cs.constant !== undefined && ip.constant !== undefined && ahead.constant !== undefined) {
      this.#frame.goTo({ cs: cs.constant, ip: ip.constant, ahead: ahead.constant }, isJump);
    } else {
      this.#setPlace(this.#known);
      this.#frame.lookUp();
    }
    this.hasLeft = true;
  }

  get(slot: Input): Value {
    const { code } = this;
    const index = code.value(slot).constant ?? -1;
    switch (index) {
      case Slot.CS:
        return this.#known.cs;
      case Slot.IP:
        return this.#known.ip;
      case Slot.ahead:
        return this.#known.ahead;
      case Slot.override:
        return code.value(this.#override);
      case Slot.count:
        return this.#local(index).plus(this.#known.count);
      // The clock model only ever adds to the budget, so what comes back to `set` is the change.
      case Slot.budget:
        return code.value(0);
    }
    const constant = this.#frame.constants.get(index);
    if (constant !== undefined) return code.value(constant);
    return this.#frame.locals.has(index) ? this.#local(index) : code.load('slots', slot);
  }

  set(slot: Input, input: Input): void {
    const { code } = this;
    const [index, value] = [code.value(slot).constant ?? -1, code.value(input)];
    if (index === Slot.CS) this.#known.cs = value;
    else if (index === Slot.IP) this.#known.ip = value;
    else if (index === Slot.ahead) this.#known.ahead = value;
    else if (index === Slot.override) this.#override = value.constant ?? 0;
    else if (index === Slot.budget) this.#pay(value.negated(), Number.POSITIVE_INFINITY);
    else if (this.#frame.locals.has(index)) this.#setLocal(index, value);
    else code.store('slots', slot, value);
  }

  /** A word at an odd address counts as a wrong guess, so that every right one costs the same. */
  guessPlace(address: Value, width: Width): { place: Place; isWrong: Value } | undefined {
    if (this.#mainRam === undefined || this.#override === Slot.CS) return undefined;
    const { first, size, entry } = this.#mainRam;
    const cycle = this.code.value(entry % PAGE_SIZE);
    const inRam = address.minus(first);
    const clocks = { 8: cycle, 16: cycle.shiftLeft(this.get(Slot.narrow)) };
    this.#hasGuessed = true;
    return {
      place: { address, offset: inRam.plus(entry & -PAGE_SIZE), clocks, isRam: true },
      isWrong: inRam.and(-size | (width === 16 ? 1 : 0)),
    };
  }

  payForAccess(clocks: Value, width: Width): void {
    this.#pay(clocks, (this.#frame.slowestCycle * width) / 8);
  }

  /** The translator marks each byte that it has translated, or that may be queued behind a store. */
  mayHitCode(_address: Value, offset: Value, width: Width): Value {
    this.stores = true;
    return this.code.load(width === 8 ? 'byteMark' : 'wordMark', offset);
  }

  abandon(): void {
    this.#wayOut.isUsed = true;
    this.code.leave(this.#wayOut.label);
    this.hasLeft = true;
  }

  jumped(): void {
    this.#known.count++;
    this.goOn(true);
  }

  branch(write: () => void): void {
    const [known, worst] = [{ ...this.#known }, this.#worst];
    write();
    const clocks = this.#known.clocks - known.clocks;
    if (this.hasLeft) this.#worst = worst;
    else if (clocks > 0) this.#setLocal(Slot.budget, this.#local(Slot.budget).minus(clocks));
    if (!this.hasLeft && this.#known.ahead !== known.ahead) {
      throw new TypeError('A meaning may fill the queue under a condition only if it then jumps');
    }
    this.#known = known;
    this.hasLeft = false;
  }

  #pay(clocks: Value, most: number): void {
    this.#worst += clocks.constant ?? most;
    if (clocks.constant !== undefined) this.#known.clocks += clocks.constant;
    else this.#setLocal(Slot.budget, this.#local(Slot.budget).minus(clocks));
  }

  #settle({ clocks, count }: Knowledge, budget: Value): void {
    this.#setLocal(Slot.budget, budget.minus(clocks));
    if (count > 0) this.#setLocal(Slot.count, this.#local(Slot.count).plus(count));
  }

  #setPlace({ cs, ip, ahead }: Knowledge): void {
    this.#setLocal(Slot.CS, cs);
    this.#setLocal(Slot.IP, ip);
    this.#setLocal(Slot.ahead, ahead);
  }

  #local(slot: number): Value {
    return this.code.get(this.#frame.locals.get(slot) as Variable);
  }

  #setLocal(slot: number, value: Value): void {
    this.code.set(this.#frame.locals.get(slot) as Variable, value);
  }
}
