// The look-ahead: a short run of a fork, which records what the machine will do next.
import type { BusCycle } from '@am186/bus';
import type { Space } from '@am186/device';
import type { Machine } from '@am186/system';
import { observeSourcedSteps, type SourcedStep } from '../interrupt-sources.js';
import { IRET, isInterruption, opcodeOf } from '../opcodes.js';
import { isRunawayStep } from './blank.js';

/** A step is an instruction, an entry into a handler, or a wait for one alarm. */
const MAX_STEPS = 12_000;
const STEPS_TO_RETURN = 2000;
/** DMA and REP can run any number of cycles in one step. */
const MAX_CYCLES = 120_000;
const MAX_ACCESSES_PER_STEP = 8;
/**
 * An IRET that leaves SP less than this far below a handler's frame is taken to return from an INT
 * inside the handler, not from the handler itself.
 */
const HANDLER_STACK_BYTES = 128;

/** A read or a write by the processor. A word that took two cycles is one access. */
export interface Access {
  readonly isWrite: boolean;
  readonly space: Space;
  readonly address: number;
  size: number;
  data: number;
}

export interface Step extends SourcedStep {
  readonly accesses: readonly Access[];
  /** IF, after the step. */
  readonly allowsInterrupts: boolean;
  /** The entry step of the handler that this step belongs to. Set only if the handler returned. */
  entry: Step | undefined;
}

export interface LookAhead {
  /** The fork, in its state at the end of the look-ahead. */
  readonly machine: Machine;
  readonly steps: readonly Step[];
  /** How many handlers were entered and did not return. */
  readonly openHandlers: number;
  /** Whether the last step is in blank memory. The look-ahead ends at the first such step. */
  readonly endsInRunaway: boolean;
  readonly clocks: number;
  readonly haltedClocks: number;
  readonly busClocks: Readonly<Record<BusCycle['master'], number>>;
  /** The memory addresses that DMA wrote. */
  readonly dmaWrites: ReadonlySet<number>;
}

/** Runs `fork` for a bounded number of steps and bus cycles, and records what it does. */
export function lookAhead(fork: Machine, maxSteps: number = MAX_STEPS): LookAhead {
  const { cpu, clocks: start } = fork;
  const steps: Step[] = [];
  const handlers = new Handlers(steps);
  const busClocks = { cpu: 0, dma: 0, refresh: 0, external: 0 };
  const dmaWrites = new Set<number>();
  let accesses: Access[] = [];
  let [cycles, haltedClocks] = [0, 0];
  let endsInRunaway = false;

  const stopCycles = fork.bus.observe((cycle) => {
    const { kind, master, address, size } = cycle;
    if (++cycles >= MAX_CYCLES) fork.stop();
    busClocks[master] += cycle.clocks;
    if (master === 'cpu') addAccess(accesses, cycle);
    else if (kind === 'write') dmaWrites.add(address).add(address + size - 1);
  });
  const stopSteps = observeSourcedSteps(fork, (ran) => {
    const { allowsInterrupts } = cpu;
    const step = { ...ran, accesses, allowsInterrupts, entry: undefined };
    endsInRunaway ||= isRunawayStep(fork, step, steps.at(-1));
    steps.push(step);
    handlers.follow(step, cpu.regs.ss * 16 + cpu.regs.sp);
    accesses = [];
  });

  for (let n = 0; cycles < MAX_CYCLES && !endsInRunaway && !fork.isIdle; n++) {
    // Let an open handler return, or its source would be reported as stuck in service.
    if (n >= maxSteps + (handlers.openCount > 0 ? STEPS_TO_RETURN : 0)) break;
    const [before, wasHalted] = [fork.clocks, cpu.isHalted];
    fork.step();
    if (wasHalted) haltedClocks += fork.clocks - before;
  }
  stopCycles();
  stopSteps();
  const clocks = fork.clocks - start;
  handlers.close();
  return {
    machine: fork,
    steps,
    openHandlers: handlers.openCount,
    endsInRunaway,
    clocks,
    haltedClocks,
    busClocks,
    dmaWrites,
  };
}

function addAccess(accesses: Access[], { kind, address, size, data }: BusCycle): void {
  if (kind === 'fetch' || kind === 'halt' || kind === 'acknowledge') return;
  if (accesses.length >= MAX_ACCESSES_PER_STEP) return;
  const isWrite = kind === 'write' || kind === 'io-write';
  const space = kind === 'read' || kind === 'write' ? 'memory' : 'io';
  const last = accesses.at(-1);
  const isLike = last?.size === 1 && size === 1 && last.isWrite === isWrite && last.space === space;
  if (isLike && last.address + 1 === address) {
    last.size = 2;
    last.data |= data << 8;
  } else accesses.push({ isWrite, space, address, size, data });
}

/**
 * Marks the steps that belong to interrupt handlers. A service called with INT counts as part of
 * its caller.
 */
class Handlers {
  readonly #steps: Step[];
  readonly #open: { readonly index: number; readonly stackTop: number }[] = [];

  constructor(steps: Step[]) {
    this.#steps = steps;
  }

  get openCount(): number {
    return this.#open.length;
  }

  follow(step: Step, stackTop: number): void {
    const innermost = this.#open.at(-1);
    if (isInterruption(step)) this.#open.push({ index: this.#steps.length - 1, stackTop });
    else if (innermost !== undefined && opcodeOf(step) === IRET) {
      const depth = innermost.stackTop - stackTop;
      if (depth >= 0 && depth < HANDLER_STACK_BYTES) return;
      this.#open.pop();
      this.#claimFrom(innermost.index);
    }
  }

  /**
   * Treats an open handler that began in the last quarter of the look-ahead as one that returned,
   * since it probably just ran out of steps.
   */
  close(): void {
    const late = this.#open.find(({ index }) => index > 0.75 * this.#steps.length);
    if (late !== undefined) this.#claimFrom(late.index);
  }

  #claimFrom(index: number): void {
    const steps = this.#steps;
    for (let n = index; n < steps.length; n++) steps[n].entry ??= steps[index];
  }
}
