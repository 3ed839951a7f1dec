// The interrupt control unit, from chapter 8 of the Am186ER/Am188ER User's Manual. INT0-INT4 are
// the chip's pins; pins.ts lists the lines to the processor and the other units. NMI itself belongs
// to the processor, and input synchronization delays are left out. The README says which of its
// rules are confirmed and which are assumed.
//
// A source is represented by its bit in REQST, so a set of sources is one number. See modes.ts.

import {
  type Alarm,
  Device,
  type DeviceContext,
  type DeviceState,
  type Field,
  type InterruptController,
  NEVER,
  Pin,
  type Register,
  type Unsubscribe,
} from '@am186/device';
import {
  cancelEoiChecks,
  checkCascade,
  checkReturn,
  checkSlaveRead,
  checkVector,
  checkWrite,
} from './checks.js';
import {
  firstOf,
  indexOf,
  type Layout,
  layoutOf,
  type Mode,
  NO_SOURCE,
  sourceOfType,
  typeOf,
} from './modes.js';
import { EXTERNAL_MASTER, type IcuService, linesOf, Observers } from './observers.js';
import {
  hasPendingPinMuxReport,
  nextPinMuxCheck,
  runPinMuxChecks,
  updatePinMuxChecks,
} from './pin-mux-check.js';
import { createPins, type IcuPins } from './pins.js';
import { Priorities } from './priorities.js';
import { EOI, IMASK, INSERV, INTSTS, POLL, POLLST, REQST } from './registers.js';
import { LEVEL_INPUTS, noteLevel, requestsOf, takeRequest, timerRequests } from './requests.js';
import { INTVEC, SLAVE_EOI } from './slave-registers.js';
import { type IcuState, NONE, RESET_STATE } from './state.js';
import { Strobes } from './strobes.js';

const INT0 = REQST.I0.mask;

// An acknowledge that finds no request returns the eighth type, as an 82C59A does (spurious IR7).
const SPURIOUS_TYPE = 0x0f;
const SPURIOUS_LEVEL = 7;

/** What differs between chips. */
export interface IcuOptions {
  /**
   * Sources that the chip lacks. Their bits and registers are removed, and their pins are ignored.
   * Default: none.
   */
  readonly without?: readonly ('INT4' | 'WDT' | 'SPI')[];
  /** Whether software can set and clear D0 and D1 in REQST, in both modes. Default: false. */
  readonly writableDmaRequests?: boolean;
}

/** The interrupt control unit: master of the processor's INTR, or slave to an external controller. */
export class Icu extends Device<IcuState> implements InterruptController {
  /** INT0-INT4, and the lines to the processor and the other units. */
  readonly pins: IcuPins = createPins();

  readonly #layout: Layout;
  readonly #priorities = new Priorities();
  readonly #strobes = new Strobes(this.pins);
  readonly #observers = new Observers(this.clock);
  readonly #alarm: Alarm = this.clock.alarm(() => {
    runPinMuxChecks(this.state, this.pins, this.clock.now, this.causes);
    this.#alarm.set(nextPinMuxCheck(this.state));
  });

  constructor(context: DeviceContext, options: IcuOptions = {}) {
    const layout = layoutOf(options.without ?? [], options.writableDmaRequests ?? false);
    super(context, { name: 'icu', version: 1, registers: layout.registers, state: RESET_STATE });
    this.#layout = layout;
    const { pins } = this;
    for (const [name, source] of LEVEL_INPUTS) {
      pins[name].onEdge((isHigh) => this.#onLevel(source, isHigh));
    }
    pins.TMR0.onRise(() => this.#onTimer(INTSTS.TMR0));
    pins.TMR1.onRise(() => this.#onTimer(INTSTS.TMR1));
    pins.TMR2.onRise(() => this.#onTimer(INTSTS.TMR2));
    pins.DMA0.onRise(() => this.#latch(REQST.D0));
    pins.DMA1.onRise(() => this.#latch(REQST.D1));
    pins.WDT.onRise(() => this.#latch(REQST.WD));
    pins.NMI_PENDING.onRise(() => this.#haltDma(true));
    pins.NMI_TAKEN.onRise(() => this.#haltDma(true));
    // Nothing clears DHLT while an NMI is pending. Otherwise DMA could keep the bus from its
    // handler.
    pins.IRET.onRise(() => this.#haltDma(pins.NMI_PENDING.isHigh));
    pins.SLAVE.onEdge((isHigh) => this.#onMode(isHigh));
    this.reset();
  }

  /**
   * True while the pin-mux check of a cut-off pin is pending, so that a run that halts still
   * reports it.
   */
  get isBusy(): boolean {
    return hasPendingPinMuxReport(this.state, this.pins);
  }

  /**
   * Gives the type of the winning request and puts it in service. `runCycle` is called twice for a
   * cascaded pin and in slave mode. With nothing pending, the type is 0Fh and nothing changes.
   */
  acknowledge(runCycle: () => number, stackTop: number): number {
    if (this.state.isSlave) return this.#acknowledgeAsSlave(runCycle, stackTop);
    const source = this.#winner();
    if (source === NO_SOURCE) return this.#observers.notify(SPURIOUS_TYPE, 'vectored');
    const type = typeOf(source, timerRequests(this.regs));
    this.#serve(source, stackTop);
    if ((source & this.#priorities.cascaded) === 0) return this.#observers.notify(type, 'vectored');

    checkCascade(this.log, this.#priorities, source);
    const externalType = this.#strobes.runCycles(source, runCycle);
    this.#deassertStrobes();
    return this.#observers.notify(externalType, 'cascaded');
  }

  /**
   * Calls `listener` for each request that is acknowledged or polled. It does not change the run.
   */
  observe(listener: (service: IcuService) => void): Unsubscribe {
    return this.#observers.observe(listener, this.#pendingLines());
  }

  /** Reports a handler that returns with its source still in service. */
  noteReturn(stackTop: number): void {
    checkReturn(this.log, this.state, this.#inService(), stackTop);
  }

  /** In slave mode, a read of POLL or POLLST gives 0 and is reported. */
  override read(offset: number): number {
    if (this.state.isSlave) checkSlaveRead(this.log, offset);
    return super.read(offset);
  }

  /**
   * Requests change only on pin edges, and only a read of POLL has a side effect. Slave mode checks
   * reads for a diagnostic, so none may be skipped there.
   */
  steadyUntil(offset: number): number {
    return offset === POLL.offset || this.state.isSlave ? 0 : NEVER;
  }

  /**
   * EOI has a fast path that skips `update`: every handler writes it, and it changes no setting.
   */
  override write(offset: number, value: number): void {
    if (offset === EOI.offset) this.#endService(value);
    else super.write(offset, value);
  }

  /** A request that was already pending in the saved state has no `requestedAt` for observers. */
  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.#observers.restart(this.#pendingLines());
  }

  /** The register that `offset` means in the present mode. */
  override registerAt(offset: number): Register | undefined {
    return this.#mode().byOffset[offset];
  }

  protected override readValue(register: Register): number {
    switch (register.offset) {
      case POLL.offset:
      case POLLST.offset: {
        const source = this.#winner();
        if (source === NO_SOURCE) return 0;
        return POLL.IREQ.mask | POLL.S.encode(typeOf(source, timerRequests(this.regs)));
      }
      case REQST.offset:
        return this.#requests();
      case IMASK.offset:
        return this.#priorities.masked;
      default:
        // The storage may hold bits that only the other mode has.
        return this.regs.value(register) & (register.masks['read-write'] | register.fixed);
    }
  }

  protected override onRead(register: Register): void {
    if (register !== POLL) return;
    const source = this.#winner();
    if (source === NO_SOURCE) return;
    const type = typeOf(source, timerRequests(this.regs));
    this.#serve(source, NONE);
    this.#observers.notify(type, 'polled');
  }

  protected override onWrite(register: Register, value: number, previous: number): void {
    checkWrite(this.log, register, value, this.pins.IF);
    if (register.offset === IMASK.offset) {
      for (const { bit, control } of this.#mode().sources) {
        this.regs.set(control.MSK, (value & bit) !== 0);
      }
    } else if (register.offset === INSERV.offset) {
      cancelEoiChecks(this.state, previous & ~this.#inService());
    } else if (register.offset === REQST.offset) {
      const writable = register.masks['read-write'];
      this.state.latchedRequests = (this.state.latchedRequests & ~writable) | (value & writable);
    } else if (register.offset === INTSTS.offset && this.pins.NMI_PENDING.isHigh) {
      this.regs.set(INTSTS.DHLT, true);
    }
    this.#updatePinMuxChecks();
  }

  protected override onReset(): void {
    const { state, pins } = this;
    state.isSlave = pins.SLAVE.isHigh;
    for (const [name, source] of LEVEL_INPUTS) if (pins[name].isHigh) state.highInputs |= source;
    state.spentEdges = state.highInputs;
  }

  protected override update(): void {
    this.#priorities.load(this.regs, this.#mode());
    this.#deassertStrobes();
    this.#arbitrate();
    this.pins.DHLT.set(this.regs.isSet(INTSTS.DHLT));
    this.#alarm.set(nextPinMuxCheck(this.state));
  }

  #mode(): Mode {
    return this.state.isSlave ? this.#layout.slave : this.#layout.master;
  }

  #inService(): number {
    return this.regs.get(INSERV.whole);
  }

  /** What REQST reads. */
  #requests(): number {
    return requestsOf(this.state, this.regs, this.#strobes.driven | this.#layout.absent);
  }

  #winner(): number {
    const priorities = this.#priorities;
    const stale = this.state.spentEdges & priorities.edgeTriggered;
    return priorities.winner(this.#requests() & ~stale, this.#inService());
  }

  /**
   * The pending, unmasked request lines, for observers. A level-triggered request that stays high
   * while in service counts as pending again only when the service ends.
   */
  #pendingLines(): number {
    const { isSlave, highInputs, spentEdges } = this.state;
    const unmasked = this.#requests() & ~this.#priorities.masked;
    if (isSlave) return linesOf(unmasked, 0, true) | (highInputs & INT0 ? EXTERNAL_MASTER : 0);
    const served = spentEdges & (this.#priorities.edgeTriggered | this.#inService());
    return linesOf(unmasked & ~served, timerRequests(this.regs), false);
  }

  #arbitrate(): void {
    if (this.#observers.isObserved) this.#observers.trackPending(this.#pendingLines());
    const isPending = this.#winner() !== NO_SOURCE;
    if (this.state.isSlave) {
      // The external master may respond to IRQ by raising INT0 at once, so INT0 is read afterwards.
      this.pins.INT3.set(isPending);
      this.pins.INTR.set((this.state.highInputs & INT0) !== 0);
    } else {
      this.pins.INTR.set(isPending);
    }
  }

  #deassertStrobes(): void {
    this.#strobes.deassert(this.state.isSlave, this.#priorities.cascaded);
  }

  #onLevel(source: number, isHigh: boolean): void {
    noteLevel(this.state, source, isHigh);
    if ((source & this.#strobes.driven) === 0) this.#arbitrate();
  }

  #onTimer(request: Field): void {
    this.regs.set(request, true);
    this.#arbitrate();
  }

  #latch(request: Field): void {
    this.state.latchedRequests |= request.mask;
    this.#arbitrate();
  }

  #haltDma(isHalted: boolean): void {
    this.regs.set(INTSTS.DHLT, isHalted);
    this.pins.DHLT.set(isHalted);
  }

  #onMode(isSlave: boolean): void {
    this.state.isSlave = isSlave;
    // The bits of INSERV mean different sources in the new mode.
    cancelEoiChecks(this.state, this.#inService());
    this.#updatePinMuxChecks();
    // INT2 and INT3 both change direction.
    Pin.together(() => this.update());
  }

  #updatePinMuxChecks(): void {
    updatePinMuxChecks(this.state, this.regs, this.#layout.absent, this.clock.now, this.causes);
  }

  #acknowledgeAsSlave(runCycle: () => number, stackTop: number): number {
    // Recorded first, because the master drops its request during the acknowledge cycles.
    this.#observers.take(EXTERNAL_MASTER);
    const externalType = this.#strobes.runCycles(INT0, runCycle);
    const isExternal = this.pins.INT1.isHigh;
    const type = isExternal ? externalType : this.#respondToMaster(stackTop);
    this.#deassertStrobes();
    return this.#observers.notify(type, isExternal ? 'cascaded' : 'vectored');
  }

  #respondToMaster(stackTop: number): number {
    checkVector(this.log, this.regs);
    const base = this.regs.get(INTVEC.whole);
    const source = this.#winner();
    if (source === NO_SOURCE) {
      this.#observers.take(NO_SOURCE);
      return base | SPURIOUS_LEVEL;
    }
    this.#serve(source, stackTop);
    return base | this.#priorities.levelOf(source);
  }

  /** Takes a request and puts its source in service. */
  #serve(source: number, stackTop: number): void {
    const { regs, state } = this;
    if (this.#observers.isObserved) {
      this.#observers.take(firstOf(linesOf(source, timerRequests(this.regs), state.isSlave)));
    }
    takeRequest(state, regs, source);
    // When a pin interrupts its own handler (SFNM), only the outermost handler must write an EOI.
    if ((this.#inService() & source) === 0) state.stackTops[indexOf(source)] = stackTop;
    state.idleEoi = NONE;
    regs.set(INSERV.whole, this.#inService() | source);
    this.#arbitrate();
  }

  #endService(command: number): void {
    const named = this.#sourcesMatchingEoi(command);
    // If several sources share a level, the EOI may clear the bit of another handler than its
    // writer.
    cancelEoiChecks(this.state, named);
    if (named === NO_SOURCE) this.state.idleEoi = command & 0xffff;
    this.regs.set(INSERV.whole, this.#inService() & ~firstOf(named));
    this.#arbitrate();
  }

  /** The sources in service that match an EOI command. */
  #sourcesMatchingEoi(command: number): number {
    const inService = this.#inService();
    if (this.state.isSlave) return inService & this.#priorities.sourcesAt(SLAVE_EOI.L.of(command));
    if (command & EOI.NSPEC.mask) return this.#priorities.highestOf(inService);
    return inService & sourceOfType(EOI.S.of(command));
  }
}
