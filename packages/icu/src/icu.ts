// The interrupt control unit, from chapter 8 of the Am186ER/Am188ER User's Manual.
// INT0-INT4 are the chip's pins; pins.ts lists the lines to the processor and the other units.
// The README says which of its rules are confirmed and which are assumed.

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
  checkCascade,
  checkReturn,
  checkSlaveRead,
  checkVector,
  checkWrite,
  excuseHandlers,
} from './checks.js';
import {
  firstOf,
  indexOf,
  type Layout,
  layoutWithout,
  type Mode,
  NO_SOURCE,
  SLAVE,
  sourceOfType,
  typeOf,
} from './modes.js';
import { createPins, type IcuPins } from './pins.js';
import { Priorities } from './priorities.js';
import { EOI, IMASK, INSERV, INTSTS, POLL, POLLST, REQST } from './registers.js';
import { awaitsCutOffPin, nextUse, planUse, useDuePins } from './reliance.js';
import { LEVEL_INPUTS, noteLevel, requestsOf, takeRequest, timerRequests } from './requests.js';
import { EXTERNAL_MASTER, type IcuService, linesOf, Services } from './services.js';
import { INTVEC, SLAVE_EOI } from './slave-registers.js';
import { type IcuState, NONE, RESET_STATE } from './state.js';
import { Strobes } from './strobes.js';

const INT0 = REQST.I0.mask;

// An acknowledge that finds no request answers as an 82C59A does, with the eighth of its types.
const SPURIOUS_TYPE = 0x0f;
const SPURIOUS_LEVEL = 7;

/** What differs between chips. */
export interface IcuOptions {
  /** Sources that the chip lacks. Their bits and registers go, and their pins are deaf. Default: none. */
  readonly without?: readonly ('INT4' | 'WDT' | 'SPI')[];
}

/** The interrupt control unit: master of the processor's INTR, or slave to an external controller. */
export class Icu extends Device<IcuState> implements InterruptController {
  /** INT0-INT4, and the lines to the processor and the other units. */
  readonly pins: IcuPins = createPins();

  readonly #layout: Layout;
  readonly #priorities = new Priorities();
  readonly #strobes = new Strobes(this.pins);
  readonly #services = new Services(this.clock);
  readonly #alarm: Alarm = this.clock.alarm(() => {
    useDuePins(this.state, this.pins, this.clock.now, this.causes);
    this.#alarm.set(nextUse(this.state));
  });

  constructor(context: DeviceContext, options: IcuOptions = {}) {
    const layout = layoutWithout(options.without ?? []);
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
    // While an NMI waits, nothing clears DHLT: DMA might never give the bus back for its handler.
    pins.IRET.onRise(() => this.#haltDma(pins.NMI_PENDING.isHigh));
    pins.SLAVE.onEdge((isHigh) => this.#onMode(isHigh));
    this.reset();
  }

  /** True while a pin that is cut off waits out its grace period, so that a halt does not hide it. */
  get isBusy(): boolean {
    return awaitsCutOffPin(this.state, this.pins);
  }

  /**
   * Gives the type of the winning request and puts it in service. `runCycle` is called twice for a
   * cascaded pin and in slave mode. With nothing pending, the type is 0Fh and nothing changes.
   */
  acknowledge(runCycle: () => number, stackTop: number): number {
    if (this.state.isSlave) return this.#acknowledgeAsSlave(runCycle, stackTop);
    const source = this.#winner();
    if (source === NO_SOURCE) return this.#services.tell(SPURIOUS_TYPE, 'vectored');
    const type = typeOf(source, timerRequests(this.regs));
    this.#serve(source, stackTop);
    if ((source & this.#priorities.cascaded) === 0) return this.#services.tell(type, 'vectored');

    checkCascade(this.log, this.#priorities, source);
    const externalType = this.#strobes.runCycles(source, runCycle);
    this.#restStrobes();
    return this.#services.tell(externalType, 'cascaded');
  }

  /** Tells of each request as it is acknowledged or polled. The run stays the same. */
  observe(listener: (service: IcuService) => void): Unsubscribe {
    return this.#services.observe(listener, this.#waitingLines());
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

  /** Every request comes through a listener, and only POLL does anything when it is read. */
  steadyUntil(offset: number): number {
    return offset === POLL.offset || this.state.isSlave ? 0 : NEVER;
  }

  /** Every handler writes EOI, and it changes no setting, so it skips the full update. */
  override write(offset: number, value: number): void {
    if (offset === EOI.offset) this.#endService(value);
    else super.write(offset, value);
  }

  /** Observers get no time for a request that was already waiting in the saved state. */
  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.#services.restart(this.#waitingLines());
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
    this.#services.tell(type, 'polled');
  }

  protected override onWrite(register: Register, value: number, previous: number): void {
    checkWrite(this.log, register, value, this.pins.IF);
    if (register.offset === IMASK.offset) {
      for (const { bit, control } of this.#mode().sources) {
        this.regs.set(control.MSK, (value & bit) !== 0);
      }
    } else if (register.offset === INSERV.offset) {
      excuseHandlers(this.state, previous & ~this.#inService());
    } else if (register.offset === INTSTS.offset && this.pins.NMI_PENDING.isHigh) {
      this.regs.set(INTSTS.DHLT, true);
    }
    this.#planUse();
  }

  protected override onReset(): void {
    const { state, pins } = this;
    state.isSlave = pins.SLAVE.isHigh;
    for (const [name, source] of LEVEL_INPUTS) if (pins[name].isHigh) state.highInputs |= source;
    state.spentEdges = state.highInputs;
  }

  protected override update(): void {
    this.#priorities.load(this.regs, this.#mode());
    this.#restStrobes();
    this.#arbitrate();
    this.pins.DHLT.set(this.regs.isSet(INTSTS.DHLT));
    this.#alarm.set(nextUse(this.state));
  }

  #mode(): Mode {
    return this.state.isSlave ? SLAVE : this.#layout.master;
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

  /** For observers. A level that is held through its service waits again only when that ends. */
  #waitingLines(): number {
    const { isSlave, highInputs, spentEdges } = this.state;
    const unmasked = this.#requests() & ~this.#priorities.masked;
    if (isSlave) return linesOf(unmasked, 0, true) | (highInputs & INT0 ? EXTERNAL_MASTER : 0);
    const served = spentEdges & (this.#priorities.edgeTriggered | this.#inService());
    return linesOf(unmasked & ~served, timerRequests(this.regs), false);
  }

  #arbitrate(): void {
    if (this.#services.isObserved) this.#services.follow(this.#waitingLines());
    const isPending = this.#winner() !== NO_SOURCE;
    if (this.state.isSlave) {
      // The external master may answer IRQ on INT0 at once, so INT0 is looked at afterwards.
      this.pins.INT3.set(isPending);
      this.pins.INTR.set((this.state.highInputs & INT0) !== 0);
    } else {
      this.pins.INTR.set(isPending);
    }
  }

  #restStrobes(): void {
    this.#strobes.rest(this.state.isSlave, this.#priorities.cascaded);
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
    // The bits of INSERV now stand for other sources.
    excuseHandlers(this.state, this.#inService());
    this.#planUse();
    // INT2 and INT3 both change direction.
    Pin.together(() => this.update());
  }

  #planUse(): void {
    planUse(this.state, this.regs, this.#layout.absent, this.clock.now, this.causes);
  }

  #acknowledgeAsSlave(runCycle: () => number, stackTop: number): number {
    // Noted first, because the master drops its request during the cycles.
    this.#services.take(EXTERNAL_MASTER);
    const externalType = this.#strobes.runCycles(INT0, runCycle);
    const isExternal = this.pins.INT1.isHigh;
    const type = isExternal ? externalType : this.#answerMaster(stackTop);
    this.#restStrobes();
    return this.#services.tell(type, isExternal ? 'cascaded' : 'vectored');
  }

  #answerMaster(stackTop: number): number {
    checkVector(this.log, this.regs);
    const base = this.regs.get(INTVEC.whole);
    const source = this.#winner();
    if (source === NO_SOURCE) {
      this.#services.take(NO_SOURCE);
      return base | SPURIOUS_LEVEL;
    }
    this.#serve(source, stackTop);
    return base | this.#priorities.levelOf(source);
  }

  /** Takes a request and puts its source in service. */
  #serve(source: number, stackTop: number): void {
    const { regs, state } = this;
    if (this.#services.isObserved) {
      this.#services.take(firstOf(linesOf(source, timerRequests(this.regs), state.isSlave)));
    }
    takeRequest(state, regs, source);
    // Where a pin interrupts its own service, only the outermost handler owes an EOI.
    if ((this.#inService() & source) === 0) state.stackTops[indexOf(source)] = stackTop;
    state.idleEoi = NONE;
    regs.set(INSERV.whole, this.#inService() | source);
    this.#arbitrate();
  }

  #endService(command: number): void {
    const named = this.#namedBy(command);
    // Of several on one level, the bit that is cleared need not be the writer's own.
    excuseHandlers(this.state, named);
    if (named === NO_SOURCE) this.state.idleEoi = command & 0xffff;
    this.regs.set(INSERV.whole, this.#inService() & ~firstOf(named));
    this.#arbitrate();
  }

  /** The sources in service that an EOI command can mean. */
  #namedBy(command: number): number {
    const inService = this.#inService();
    if (this.state.isSlave) return inService & this.#priorities.sourcesAt(SLAVE_EOI.L.of(command));
    if (command & EOI.NSPEC.mask) return this.#priorities.topPeersOf(inService);
    return inService & sourceOfType(EOI.S.of(command));
  }
}
