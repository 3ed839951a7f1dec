import { CYCLE_CLOCKS, type InterruptController, MEMORY_SIZE, type Pin } from '@am186/device';
import type { CpuPins } from './connections.js';
import type { InterruptCause } from './debug-hooks.js';
import { InterruptType } from './instructions/control.js';
import type { ExecutionUnit } from './interpreter/execution-unit.js';
import { Slot } from './model/slots.js';
import { INTERRUPT_CLOCKS } from './model/timing.js';
import type { InterruptState, Shadow } from './state.js';

/** An entry with two acknowledge cycles takes 55 clocks. */
const ACKNOWLEDGE_IDLE_CLOCKS = 55 - INTERRUPT_CLOCKS - 2 * CYCLE_CLOCKS;

/** IP, CS and FLAGS. */
const FRAME_BYTES = 6;

const READ_TYPE_FROM_BUS: InterruptController = {
  acknowledge(runCycle) {
    runCycle();
    return runCycle();
  },
};

/** NMI, INTR and trace: which of them is taken between two instructions, and how it is entered. */
export class Interrupts {
  readonly #unit: ExecutionUnit;
  readonly #pins: CpuPins;
  readonly #controller: InterruptController;
  #shadow: Shadow = 'nothing';
  #isNmiPending = false;

  constructor(
    unit: ExecutionUnit,
    pins: CpuPins,
    controller: InterruptController = READ_TYPE_FROM_BUS,
  ) {
    this.#unit = unit;
    this.#pins = pins;
    this.#controller = controller;
    for (const pin of [pins.INT_TAKEN, pins.NMI_TAKEN, pins.IRET]) pin.set(false);
    pins.INTR.onEdge((high) => {
      unit.slots[Slot.intr] = +high;
      unit.pause();
    });
    this.addNmiSource(pins.NMI);
  }

  addNmiSource(line: Pin): void {
    line.onRise(() => {
      this.#setNmiPending(true);
      this.#unit.pause();
    });
  }

  reset(): void {
    this.restore({ shadow: 'nothing', isIntrHigh: this.#pins.INTR.isHigh, isNmiPending: false });
  }

  save(): InterruptState {
    const isIntrHigh = this.#unit.slots[Slot.intr] !== 0;
    return { shadow: this.#shadow, isIntrHigh, isNmiPending: this.#isNmiPending };
  }

  restore({ shadow, isIntrHigh, isNmiPending }: InterruptState): void {
    this.#unit.slots[Slot.intr] = +isIntrHigh;
    this.#shadow = shadow;
    this.#setNmiPending(isNmiPending);
  }

  /** Whether NMI or INTR would be taken now, if no interrupt shadow held it off. */
  isPending(): boolean {
    const { slots } = this.#unit;
    return this.#isNmiPending || (slots[Slot.intr] & slots[Slot.IF]) !== 0;
  }

  /** A trace does not end a halt. */
  canEndHalt(): boolean {
    return (this.#canTakeNmi() || this.#canTakeRequest()) && !this.#pins.STAY_HALTED.isHigh;
  }

  /** Whether a handler is entered before the next instruction. */
  isDue(): boolean {
    return this.#canTakeNmi() || this.#canTakeRequest() || this.#canTrace();
  }

  /**
   * Called after a slice of `count` instructions, to record any interrupt shadow of the last one.
   */
  noteInstructions(count: number): void {
    const { slots } = this.#unit;
    if (slots[Slot.segmentLoadedAt] === count - 1) this.#shadow = 'everything';
    else this.#shadow = slots[Slot.stiAt] === count - 1 ? 'maskable' : 'nothing';
  }

  nextCause(): InterruptCause {
    if (this.#canTakeNmi()) return 'nmi';
    if (this.#canTakeRequest()) return 'request';
    return this.#canTrace() ? 'trace' : 'instruction';
  }

  /**
   * Enters the handler of NMI, INTR or a trace. A trace is taken last, so its handler runs first,
   * with the other handler's first instruction as its return address.
   */
  enterHandler(now: number): void {
    const unit = this.#unit;
    const isNmi = this.#canTakeNmi();
    const isRequest = this.#canTakeRequest();
    if (unit.isHalted) this.#pins.HALTED.set(false);
    unit.beginSlice(now, 0);
    unit.beginEntry();
    this.#shadow = 'nothing';
    let type: number = InterruptType.trace;
    if (isNmi || isRequest) {
      unit.isTraceDue ||= unit.slots[Slot.TF] !== 0;
      this.#pins.INT_TAKEN.pulse();
      type = isNmi ? this.#acknowledgeNmi() : this.#acknowledgeRequest();
    } else {
      unit.isTraceDue = false;
    }
    const { branches } = unit;
    const from = branches.isActive ? branches.position : undefined;
    unit.enterHandler(type);
    if (from !== undefined) branches.record(isNmi ? 'nmi' : isRequest ? 'request' : 'trace', from);
  }

  noteReturn(): void {
    this.#controller.noteReturn?.(this.#stackTop(FRAME_BYTES));
    this.#pins.IRET.pulse();
  }

  #setNmiPending(isPending: boolean): void {
    this.#isNmiPending = isPending;
    this.#pins.NMI_PENDING.set(isPending);
  }

  #canTakeNmi(): boolean {
    return this.#isNmiPending && this.#shadow !== 'everything';
  }

  #canTakeRequest(): boolean {
    const { slots } = this.#unit;
    return (slots[Slot.intr] & slots[Slot.IF]) !== 0 && this.#shadow === 'nothing';
  }

  #canTrace(): boolean {
    return this.#unit.isTraceDue && this.#shadow !== 'everything';
  }

  #acknowledgeNmi(): number {
    this.#setNmiPending(false);
    this.#pins.NMI_TAKEN.pulse();
    return InterruptType.nmi;
  }

  #acknowledgeRequest(): number {
    const unit = this.#unit;
    const before = unit.now;
    const type = this.#controller.acknowledge(this.#runAcknowledgeCycle, this.#stackTop(0));
    if (unit.now !== before) unit.slots[Slot.budget] -= ACKNOWLEDGE_IDLE_CLOCKS;
    return type & 0xff;
  }

  #stackTop(bytesPopped: number): number {
    const { slots } = this.#unit;
    return (slots[Slot.SS] + ((slots[Slot.SP] + bytesPopped) & 0xffff)) % MEMORY_SIZE;
  }

  readonly #runAcknowledgeCycle = (): number => this.#unit.acknowledge();
}
