// The 80186 processor of the Am186ER and Am188ER, from AMD's user's manual and instruction set
// manual. It counts clocks for each instruction, but does not model the T-states within one. The
// README lists what is assumed.
//
// This file decides what happens between instructions: whether an interrupt handler is entered, how
// long a time slice is, and when the clock advances.
import {
  type CodeLocation,
  checkContext,
  type DeviceContext,
  type DeviceState,
  type DrivenClock,
  MEMORY_SIZE,
  MemoryPool,
  NEVER,
  type PeripheralDevice,
  Pin,
  type ProcessorBus,
  type Register,
  Scheduler,
  type Unsubscribe,
} from '@am186/device';
import { checkPin } from '@am186/device/internal';
import type { Branch, BranchTraceOptions } from './branch-batch.js';
import type { CpuOptions, CpuPins, StandaloneOptions } from './connections.js';
import { type CpuStep, DebugHooks } from './debug-hooks.js';
import { FlatBus } from './flat-bus.js';
import { ExecutionUnit } from './interpreter/execution-unit.js';
import { Interrupts } from './interrupts.js';
import { REGISTER_NAMES } from './model/register-names.js';
import { Slot } from './model/slots.js';
import { type CpuRegisters, viewRegisters } from './register-view.js';
import { REGISTERS } from './registers.js';
import { type CpuState, checkCpuState } from './state.js';

/** Short enough that the budget is a small integer, long enough that its end costs nothing. */
const LONGEST_SLICE = 1 << 18;

/** An 80186, or with an 8-bit bus an 80188. It drives the clock that it is given. */
export class Cpu implements PeripheralDevice {
  readonly name: string;
  readonly registers: readonly Register[] = REGISTERS;
  readonly pins: CpuPins = {
    INTR: new Pin(),
    NMI: new Pin(),
    ESC_TRAP: new Pin({ floatsHigh: true }),
    STAY_HALTED: new Pin(),
    HALTED: new Pin(),
    INT_TAKEN: new Pin(),
    NMI_PENDING: new Pin(),
    NMI_TAKEN: new Pin(),
    IRET: new Pin(),
    IF: new Pin({ update: () => this.pins.IF.set(this.#unit.slots[Slot.IF] !== 0) }),
  };
  /** The registers by name. Changing CS or IP is a jump: it empties the queue and ends a halt. */
  readonly regs: CpuRegisters;
  /** The context's clock, which a run advances. */
  readonly clock: DrivenClock;

  readonly #bus: ProcessorBus;
  readonly #interrupts: Interrupts;
  readonly #unit: ExecutionUnit;
  readonly #hooks: DebugHooks;
  #instructions = 0;
  #isInSlice = false;
  #isStopping = false;

  constructor(context: DeviceContext, options: CpuOptions) {
    checkContext(context, 'cpu');
    const { bus, interruptController, engine = 'auto' } = options;
    if (!('advanceTo' in context.clock)) {
      throw new TypeError('The processor needs a clock that it can advance, such as a Scheduler');
    }
    const clock = context.clock as DrivenClock;
    const unit = new ExecutionUnit({
      bus,
      clock,
      log: context.log,
      onReturn: () => this.#interrupts.noteReturn(),
      escapeTrap: this.pins.ESC_TRAP,
      engine,
    });
    this.name = context.name ?? 'cpu';
    this.clock = clock;
    this.regs = viewRegisters(unit, () => this.#restart('move'));
    this.#bus = bus;
    this.#interrupts = new Interrupts(unit, this.pins, interruptController);
    this.#unit = unit;
    this.#hooks = new DebugHooks(unit, bus);
    this.reset();
  }

  /** A megabyte for `withMemory` that translated code can reach. Any other array is interpreted. */
  static createMemory(): Uint8Array {
    return new MemoryPool(MEMORY_SIZE).allocate(MEMORY_SIZE);
  }

  /** A processor by itself, with its own clock and `memory` as RAM from address 0. */
  static withMemory(memory: Uint8Array, options: StandaloneOptions = {}): Cpu {
    const { clock = new Scheduler(), log, interruptController, engine } = options;
    const bus = new FlatBus(clock, memory, options);
    return new Cpu({ clock, log }, { bus, interruptController, engine });
  }

  /** How many instructions have run. Prefixes are part of theirs, and a REP counts once. */
  get instructions(): number {
    return this.#instructions;
  }

  /** How many instructions are held as translated code. It is bounded. */
  get translatedInstructions(): number {
    return this.#unit.translator?.instructions ?? 0;
  }

  /** Whether it waits in HLT with no interrupt ready to end that. */
  get isHalted(): boolean {
    return this.#unit.isHalted && !this.#interrupts.canEndHalt();
  }

  /** IF: whether maskable interrupts are enabled. */
  get allowsInterrupts(): boolean {
    return this.#unit.slots[Slot.IF] !== 0;
  }

  /** The instruction that is running, or else the next one. */
  get location(): CodeLocation {
    const { cs, ip } = this.regs;
    return { cs, ip: this.#isInSlice ? this.#unit.slots[Slot.startIp] : ip };
  }

  /**
   * Makes a rise of `line` request NMI too, whatever the level of the NMI pin. It is for sources
   * inside the chip, such as a watchdog.
   */
  addNmiSource(line: Pin): void {
    checkPin('addNmiSource', line);
    this.#interrupts.addNmiSource(line);
  }

  /** Runs for `clocks`, and then to the end of the current instruction or REP element. */
  run(clocks: number): void {
    this.runTo(this.clock.now + clocks);
  }

  /**
   * Runs until the clock reaches `time`, as `run` does, or until `stop` is called. While halted
   * with interrupts off, it calls `isFinished` before each wait, and ends the run if that returns
   * true.
   */
  runTo(time: number, isFinished?: () => boolean): void {
    if (!Number.isSafeInteger(time)) throw new RangeError(`${time} is no whole number of clocks`);
    this.#beginRun(time);
    while (this.clock.now < time && !this.#isStopping) {
      if (this.isHalted && !this.allowsInterrupts && isFinished?.()) return;
      if (!this.#advance(time, LONGEST_SLICE)) return;
    }
  }

  /**
   * Runs one instruction, a REP to its end unless an interrupt cuts in, or enters one handler. While
   * halted or kept off the bus, it moves on to the next alarm instead.
   */
  step(): void {
    this.#beginRun(0);
    const { clock } = this;
    const isStalled = () => this.#bus.freeAt > clock.now && this.#bus.freeAt !== NEVER;
    // Fire any alarm that is already due, or the step would end without running an instruction.
    clock.advanceTo(clock.now);
    do {
      this.#advance(NEVER, 1);
      // The step includes the bus grants that delay the instruction, up to a limit: they may never
      // end.
      const giveUpAt = clock.now + LONGEST_SLICE;
      while (isStalled() && clock.now < giveUpAt) this.#advance(NEVER, 1);
    } while (this.#unit.repeating !== 0 && this.#bus.freeAt <= clock.now && !this.#isStopping);
  }

  /** Ends the present run at the next instruction boundary. For listeners and alarms to call. */
  stop(): void {
    this.#isStopping = true;
    this.#bus.runsTo = 0;
    this.#unit.pause();
  }

  /**
   * Calls `listener` as each instruction or handler entry ends. The run is the same, but slower.
   */
  observe(listener: (step: CpuStep) => void): Unsubscribe {
    return this.#hooks.observe(listener);
  }

  /**
   * While observed, the step that has begun but has not been reported yet, with its clocks so far.
   * Between runs that can only be a REP. The object changes as the step goes on.
   */
  get currentStep(): CpuStep | undefined {
    return this.#hooks.currentStep;
  }

  /**
   * A breakpoint: in a run, calls `listener` when the instruction at a physical address is about to
   * start. If the listener calls `stop`, it does not start, and the next run calls the listener again.
   */
  onExecute(address: number, listener: () => void): Unsubscribe {
    return this.#hooks.onExecute(address, listener);
  }

  /**
   * Calls `listener` for each transfer of control, in order. The run is the same, and hot code is
   * still translated. The calls come in batches, by the end of each slice, so the listener must not
   * use the processor. The iterations of a polling loop that are skipped are not reported.
   */
  traceBranches(listener: (branch: Branch) => void, options: BranchTraceOptions = {}): Unsubscribe {
    return this.#unit.branches.subscribe(listener, options);
  }

  /** Reports the branches that are still waiting, during a run or after a change of CS:IP. */
  flushBranches(): void {
    this.#unit.branches.flush();
  }

  /** @deprecated Use `onExecute`. */
  onReach(address: number, listener: () => void): Unsubscribe {
    return this.onExecute(address, listener);
  }

  /** @deprecated Use `currentStep`. */
  get stepUnderWay(): CpuStep | undefined {
    return this.currentStep;
  }

  reset(): void {
    this.#restart('reset');
    this.#interrupts.reset();
    for (const [index, name] of REGISTER_NAMES.entries()) {
      this.regs[name] = REGISTERS[index].reset ?? 0;
    }
  }

  read(offset: number): number {
    return this.peek(offset);
  }

  peek(offset: number): number {
    return this.regs[REGISTER_NAMES[offset / 2]] ?? 0;
  }

  write(offset: number, value: number): void {
    const name = REGISTER_NAMES[offset / 2];
    if (name !== undefined) this.regs[name] = value;
  }

  save(): DeviceState {
    return this.#state();
  }

  restore(saved: DeviceState): void {
    checkCpuState(this.name, saved, this.#state());
    this.#unit.branches.beginMove('restore');
    for (const name of REGISTER_NAMES) this.regs[name] = saved.registers[name];
    this.#unit.resume(saved);
    this.pins.HALTED.set(saved.isHalted);
    this.#interrupts.restore(saved);
    this.#instructions = saved.instructions;
    this.#hooks.forget();
  }

  #restart(kind: 'move' | 'reset'): void {
    this.#unit.branches.beginMove(kind);
    this.#unit.restart();
    this.pins.HALTED.set(false);
  }

  #beginRun(runsTo: number): void {
    this.#bus.runsTo = runsTo;
    this.#isStopping = false;
    // Between runs, the caller may have changed memory in any way.
    this.#unit.translator?.invalidateAll();
  }

  #state(): CpuState {
    return {
      version: 1,
      registers: { ...this.regs },
      instructions: this.#instructions,
      ...this.#unit.progress(),
      ...this.#interrupts.save(),
    };
  }

  /** Waits, enters a handler or runs a slice. Returns false if it would have to wait for ever. */
  #advance(limit: number, longestSlice: number): boolean {
    const { clock } = this;
    const { now, nextAlarm } = clock;
    const { freeAt } = this.#bus;
    const horizon = Math.min(limit, nextAlarm);
    if (horizon > now && freeAt <= now && !this.isHalted) {
      const clocks = Math.min(horizon - now, longestSlice);
      if (this.#hooks.isActive) this.#runHookedSlice(now, clocks, longestSlice > 1);
      else this.#runSlice(now, clocks, false, Math.min(limit, now + longestSlice));
      return true;
    }
    let until = freeAt > now ? Math.min(horizon, freeAt) : horizon;
    const isIdle = freeAt <= now && horizon > now && longestSlice > 1;
    if (isIdle && this.#bus.refreshBatch?.skipWhileIdle(Math.min(limit, now + longestSlice))) {
      until = clock.nextAlarm;
    }
    if (until !== NEVER) clock.advanceTo(until);
    return until !== NEVER;
  }

  #runHookedSlice(now: number, clocks: number, checksBreakpoints: boolean): void {
    const hooks = this.#hooks;
    const isEntry = this.#interrupts.isDue();
    if (checksBreakpoints && !isEntry && this.#unit.repeating === 0) {
      hooks.fireBreakpoint(this.location);
      if (this.#isStopping) return;
    }
    // A slice of one clock ends with the entry, and so cannot pass a breakpoint on the handler.
    const isSingle = isEntry || hooks.needsSingleSteps;
    if (hooks.isObserved) hooks.begin(this.location, now, isEntry);
    this.#runSlice(now, isSingle ? 1 : clocks, hooks.isObserved);
  }

  /** Runs for `clocks`, or up to `limit` if only refresh cycles come between. */
  #runSlice(now: number, clocks: number, isObserved: boolean, limit = 0): void {
    const unit = this.#unit;
    const { slots } = unit;
    const cause = isObserved ? this.#interrupts.nextCause() : undefined;
    if (unit.branches.isActive) unit.branches.flush();
    this.#bus.acquire();
    this.#isInSlice = true;
    try {
      if (!this.#interrupts.isDue()) this.#runInstructions(now, clocks, limit);
      else this.#serviceInterrupt(now, now + clocks, limit);
    } finally {
      unit.endBatch();
      this.#isInSlice = false;
    }

    const end = unit.now;
    // If a listener throws, the clock must still catch up with the instructions that have run.
    try {
      if (unit.branches.isActive) unit.branches.flush();
    } finally {
      if (cause !== undefined) this.#hooks.end(end - now, cause);
      // Fire the alarms that fell due during a locked instruction while the bus is still locked.
      if (slots[Slot.locked] !== 0) this.clock.advanceTo(end);
      if (unit.repeating === 0) slots[Slot.locked] = 0;
      // A wait for ready is added only when the bus is released, so it breaks a lock between REP
      // elements.
      const isWaiting = this.#bus.freeAt === NEVER;
      if (slots[Slot.locked] === 0 || isWaiting) this.#bus.release(end, unit.isHalted);
      this.clock.advanceTo(end);
      if (unit.isHalted) this.pins.HALTED.set(true);
    }
  }

  /** Enters a handler, and goes straight on into it if nothing else falls due first. */
  #serviceInterrupt(now: number, deadline: number, limit: number): void {
    this.#interrupts.enterHandler(now);
    const entered = this.#unit.now;
    const left = Math.min(deadline, this.clock.nextAlarm) - entered;
    const mustRelease = this.#bus.isWanted || this.#unit.slots[Slot.locked] !== 0;
    if (left <= 0 || mustRelease || this.#isStopping || this.#interrupts.isDue()) return;
    this.#runInstructions(entered, left, limit);
  }

  #runInstructions(now: number, clocks: number, limit: number): void {
    const unit = this.#unit;
    const { slots } = unit;
    unit.isTraceDue = slots[Slot.TF] !== 0;
    const isSingle = unit.isTraceDue || this.#interrupts.isPending();
    const batch = this.#bus.refreshBatch;
    const batchClocks = batch && !isSingle && unit.mayBatchRefresh ? batch.begin(now, limit) : 0;
    unit.beginSlice(now, isSingle ? 1 : batchClocks || clocks);
    if (batch && batchClocks > 0) unit.useBatch(batch);
    unit.run();

    const count = slots[Slot.count];
    if (count === 0) return;
    this.#instructions += count;
    this.#interrupts.noteInstructions(count);
  }
}
