import type { Code } from '../code/code.js';
import type { HostHelper, Variable } from '../code/symbols.js';
import type { Input, Value } from '../code/value.js';
import type { Width } from '../model/backend.js';
import { type DirectAccess, type FastPathWriter, NoFastPathError } from '../model/fast-backend.js';
import { Slot } from '../model/slots.js';
import { type MainRam, speculateInMainRam } from './main-ram.js';
import { SlotCache } from './slot-cache.js';
import {
  ALL_WRITE_PAGES,
  type BlockEntry,
  Exit,
  findOffsetBeneath,
  type SideExit,
} from './tables.js';

/** What a block needs from the region around it. */
export interface RegionContext {
  readonly code: Code;
  /** The locals that hold `Slot.budget` and `Slot.count`, the only state that is not in the slots. */
  readonly budget: Variable;
  readonly count: Variable;
  /** The slots that do not change within a region. */
  readonly constants: ReadonlyMap<number, number>;
  /** The clocks of the longest bus cycle in any directly mapped memory. */
  readonly slowestCycle: number;
  /** Whether any page has a RAM beneath it. */
  readonly writesThrough: boolean;
  /** Emits a branch to a block entry that is known at translation time. */
  goTo(entry: BlockEntry, isJump: boolean): void;
  /** Emits a branch to a block entry that is known only at run time. */
  lookUp(cs: Value, ip: Value, prefetched: Value): void;
  /** Emits a return from the region. */
  exit(sideExit: SideExit): void;
}

/**
 * The state that is tracked at translation time, so that no code is needed to keep it up to date.
 */
export interface StaticState {
  cs: Value;
  ip: Value;
  prefetched: Value;
  /**
   * The clocks and the instructions that have yet to be applied to the `budget` and `count` locals.
   */
  clocks: number;
  count: number;
}

/**
 * A new budget check is emitted once the instructions since the last could take this many clocks.
 */
const MAX_CLOCKS_PER_CHECK = 24;

/**
 * Writes the instructions of one block. IP, the prefetch queue and the clock counts are constants
 * at translation time, so the clock model folds away to one subtraction at each exit from the
 * block.
 */
export class BlockWriter implements FastPathWriter {
  readonly code: Code;
  readonly writePages: number = ALL_WRITE_PAGES;
  /** Whether the path being written has left the block. */
  hasLeft = false;
  /** Whether the instruction being written stores to memory. */
  stores = false;
  /** The state at the point that is being written. */
  state: StaticState;
  /** The state and the `budget` local at the start of the current instruction. */
  start: { state: StaticState; budget: Value };
  /** The registers and the flags at the point that is being written. */
  registers: SlotCache;
  /** Emits what must happen when the current instruction jumps. */
  beforeJump: (() => void) | undefined;
  /** Emits the side exit of a bail-out. A REP replaces it, to exit between two elements. */
  onBailOut: (reason: number) => void = () => {};

  readonly #region: RegionContext;
  #override = 0;
  /** `Slot.repeat`: the prefix, and after an element 0 if that was the last. */
  #repeat: Value;
  #hasCalledHost = false;
  /**
   * Where the current instruction's operands are speculated to be. Undefined to use the page table.
   */
  #mainRam: MainRam | undefined;
  #hasSpeculated = false;
  /** Whether the current instruction has changed the `budget` local. */
  #hasChangedBudget = false;
  /** The most clocks that the instructions since the last budget check can take. */
  #worstCaseClocks = Number.POSITIVE_INFINITY;
  /** The constant that the last budget check compares with. It grows as instructions are added. */
  #budgetCheck = { constant: 0 };
  /** `state.clocks` at the last budget check. */
  #clocksAtCheck = 0;

  constructor(region: RegionContext, { cs, ip, prefetched }: BlockEntry) {
    const { code } = region;
    this.code = code;
    this.#region = region;
    this.state = {
      cs: code.value(cs),
      ip: code.value(ip),
      prefetched: code.value(prefetched),
      clocks: 0,
      count: 0,
    };
    this.start = { state: this.state, budget: code.value(0) };
    this.#repeat = code.value(0);
    this.registers = new SlotCache(code);
  }

  /**
   * Where the next instruction is. A shift by CL takes a number of clocks that is known only at run
   * time, so `prefetched` is undefined from there until the next jump.
   */
  get position(): { ip: number; prefetched: number | undefined } {
    return { ip: this.state.ip.constant ?? 0, prefetched: this.state.prefetched.constant };
  }

  /** The `budget` local, without the clocks that `state` has yet to take from it. */
  get budget(): Value {
    return this.code.get(this.#region.budget);
  }

  set budget(value: Value) {
    this.code.set(this.#region.budget, value);
    this.#hasChangedBudget = true;
  }

  /**
   * Writes one instruction, whose semantics `body` emits. If `body` throws `NoFastPathError`, the
   * instruction becomes a side exit to the slow path.
   */
  write(mainRam: MainRam | undefined, body: () => void): void {
    this.start = { state: { ...this.state }, budget: this.budget };
    this.onBailOut = this.exitBefore;
    this.#override = 0;
    this.stores = false;
    this.#mainRam = mainRam;
    this.#hasSpeculated = false;
    this.#hasCalledHost = false;
    this.#hasChangedBudget = false;
    this.#checkBudget();
    const registers = this.registers.copy();
    try {
      this.code.undoOnError(body);
    } catch (error) {
      if (!(error instanceof NoFastPathError)) throw error;
      registers.writeBack();
      this.exitBefore(Exit.slowPath);
      this.hasLeft = true;
    }
    this.state.count++;
    if (this.#hasCalledHost && !this.hasLeft) this.#exitIfPaused();
  }

  /** Emits a side exit with the state from before the current instruction. */
  exitBefore(reason: number): void {
    if (this.#hasChangedBudget) this.budget = this.start.budget;
    this.exitAt(this.start.state, reason);
  }

  /** Emits a side exit with this state. The registers must have been written back. */
  exitAt({ ip, prefetched, clocks, count }: StaticState, reason: number): void {
    if (prefetched.constant === undefined) this.code.store('slots', Slot.prefetched, prefetched);
    this.#region.exit({ reason, ip: ip.constant, prefetched: prefetched.constant, clocks, count });
  }

  /** Makes the rest of this instruction use the page table, and not speculate on the main RAM. */
  usePageTable(): void {
    this.#mainRam = undefined;
  }

  /** Call it after code whose clocks have no bound, so that the next instruction checks the budget. */
  requireBudgetCheck(): void {
    this.#worstCaseClocks = Number.POSITIVE_INFINITY;
  }

  /**
   * The helper may call any device or listener, which can read or change any slot. If it changes
   * anything that the translation relies on, it ends the slice.
   */
  callHost(helper: HostHelper, inputs: readonly Input[]): Value {
    const { code, start } = this;
    const { ip, prefetched, clocks } = this.state;
    code.store('slots', Slot.IP, ip);
    code.store('slots', Slot.prefetched, prefetched);
    code.store('slots', Slot.startIp, start.state.ip);
    code.store('slots', Slot.startBudget, start.budget.minus(start.state.clocks));
    code.store('slots', Slot.budget, this.budget.minus(clocks));
    code.store('slots', Slot.count, this.get(Slot.count));
    this.registers.flush();
    const result = code.call(helper, inputs);
    this.budget = code.load('slots', Slot.budget).plus(clocks);
    this.requireBudgetCheck();
    this.#hasCalledHost = true;
    return result;
  }

  /**
   * Emits an exit for when a call has ended the slice. It leaves the position in the slots, because a
   * listener may have changed it. So an instruction that calls under a condition must then jump.
   */
  #exitIfPaused(): void {
    const { clocks, count } = this.state;
    this.registers.writeBack();
    this.code.when(this.budget.isBelow(clocks + 1), () =>
      this.#region.exit({
        reason: Exit.budgetLow,
        ip: undefined,
        prefetched: undefined,
        clocks,
        count,
      }),
    );
  }

  /**
   * An instruction may start only while the budget is above 0. One check covers several
   * instructions: it exits unless the last of them would start in time, even in the worst case.
   */
  #checkBudget(): void {
    const { code } = this;
    if (this.#worstCaseClocks > MAX_CLOCKS_PER_CHECK) {
      const budgetCheck = { kind: 'constant' as const, constant: 0 };
      this.registers.writeBack();
      code.when(this.start.budget.isBelow(code.patchableConstant(budgetCheck)), () =>
        this.exitBefore(Exit.budgetLow),
      );
      this.#budgetCheck = budgetCheck;
      this.#worstCaseClocks = 0;
      this.#clocksAtCheck = this.state.clocks;
    }
    this.#budgetCheck.constant = this.#clocksAtCheck + this.#worstCaseClocks + 1;
  }

  /** Ends the block with a branch to the next instruction. */
  endBlock(isJump: boolean): void {
    const region = this.#region;
    const { cs, ip, prefetched, clocks } = this.state;
    this.registers.writeBack();
    this.code.set(region.budget, this.budget.minus(clocks));
    this.code.set(region.count, this.get(Slot.count));
    if (
      cs.constant !== undefined &&
      ip.constant !== undefined &&
      prefetched.constant !== undefined
    ) {
      region.goTo({ cs: cs.constant, ip: ip.constant, prefetched: prefetched.constant }, isJump);
    } else {
      region.lookUp(cs, ip, prefetched);
    }
    this.hasLeft = true;
  }

  get(slot: Input): Value {
    const { code } = this;
    const index = code.value(slot).constant ?? -1;
    switch (index) {
      case Slot.CS:
        return this.state.cs;
      case Slot.IP:
        return this.state.ip;
      case Slot.prefetched:
        return this.state.prefetched;
      case Slot.override:
        return code.value(this.#override);
      case Slot.repeat:
        return this.#repeat;
      case Slot.count:
        return code.get(this.#region.count).plus(this.state.count);
      // The clock model only adds to the budget. If it reads 0, the value passed to `set` is the
      // change.
      case Slot.budget:
        return code.value(0);
    }
    const constant = this.#region.constants.get(index);
    if (constant !== undefined) return code.value(constant);
    return isRegister(index) ? this.registers.get(index) : code.load('slots', slot);
  }

  set(slot: Input, input: Input): void {
    const { code } = this;
    const [index, value] = [code.value(slot).constant ?? -1, code.value(input)];
    if (index === Slot.CS) this.state.cs = value;
    if (isRegister(index)) this.registers.set(index, value);
    else if (index === Slot.IP) this.state.ip = value;
    else if (index === Slot.prefetched) this.state.prefetched = value;
    else if (index === Slot.override) this.#override = value.constant ?? 0;
    else if (index === Slot.repeat) this.#repeat = value;
    else if (index === Slot.budget) this.#charge(value.negated(), Number.POSITIVE_INFINITY);
    else code.store('slots', slot, value);
  }

  speculateAccess(
    address: Value,
    width: Width,
  ): { access: DirectAccess; guardFails: Value } | undefined {
    if (this.#mainRam === undefined || this.#override === Slot.CS) return undefined;
    this.#hasSpeculated = true;
    const narrow = this.#region.constants.get(Slot.narrow) ?? 0;
    const stackBase = this.#mainRam.overlay && this.registers.get(Slot.SS);
    return speculateInMainRam(this.code, this.#mainRam, address, stackBase, width, narrow);
  }

  chargeAccess(clocks: Value, width: Width): void {
    this.#charge(clocks, (this.#region.slowestCycle * width) / 8);
  }

  /** Tests the `Mark` of the bytes, which is set if they are translated or may be in the queue. */
  isMarked(offset: Value, width: Width): Value {
    this.stores = true;
    return this.code.load(width === 8 ? 'byteMark' : 'wordMark', offset);
  }

  offsetBeneath(access: DirectAccess): Value | undefined {
    if (access.isRam || !this.#region.writesThrough) return access.beneath;
    return findOffsetBeneath(this.code, access);
  }

  bailOut(): void {
    this.registers.writeBack();
    this.onBailOut(this.#hasSpeculated ? Exit.guardMiss : Exit.slowPath);
    this.hasLeft = true;
  }

  bailOutIf(condition: Value): void {
    this.registers.writeBack();
    this.code.when(condition, () => this.bailOut());
    this.hasLeft = false;
  }

  jumped(): void {
    this.beforeJump?.();
    this.state.count++;
    this.endBlock(true);
  }

  when(condition: Value, then: () => void, otherwise?: () => void): void {
    this.registers.writeBack();
    this.code.when(
      condition,
      () => this.#writeArm(then),
      otherwise && (() => this.#writeArm(otherwise)),
    );
  }

  /**
   * Writes one arm of a condition, then restores the translation-time state. An arm that stays in
   * the block subtracts its own clocks from the budget at run time.
   */
  #writeArm(write: () => void): void {
    const { state, registers } = this;
    const worstCaseClocks = this.#worstCaseClocks;
    this.state = { ...state };
    this.registers = registers.copy();
    write();
    if (this.hasLeft) {
      this.#worstCaseClocks = worstCaseClocks;
    } else {
      if (this.state.prefetched !== state.prefetched)
        throw new TypeError(
          'A semantics may fill the queue under a condition only if it then jumps',
        );
      const clocks = this.state.clocks - state.clocks;
      if (clocks > 0) this.budget = this.budget.minus(clocks);
      this.registers.writeBack();
      registers.merge(this.registers);
    }
    this.state = state;
    this.registers = registers;
    this.hasLeft = false;
  }

  /** Takes clocks from the budget. `worstCase` bounds them if they are known only at run time. */
  #charge(clocks: Value, worstCase: number): void {
    this.#worstCaseClocks += clocks.constant ?? worstCase;
    if (clocks.constant !== undefined) this.state.clocks += clocks.constant;
    else this.budget = this.budget.minus(clocks);
  }
}

/** Whether a slot holds a register or a flag, other than IP. */
function isRegister(slot: number): boolean {
  return slot >= 0 && slot <= Slot.DF && slot !== Slot.IP;
}
