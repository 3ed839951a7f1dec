// The interrupt control unit, from chapter 8 of the Am186ER/Am188ER User's Manual. INT0-INT4 are
// the chip's pins; pins.ts lists the lines to the processor and the other units. NMI itself belongs
// to the processor, and input synchronization delays are left out. The README says which of its
// rules are confirmed and which are assumed.
//
// The sources come from a table (sources.ts). In the code a source is represented by its bit in
// REQST, so a set of sources is one number (modes.ts).

import {
  type Alarm,
  Device,
  type DeviceContext,
  type DeviceState,
  type Field,
  type InterruptSourceStatus,
  NEVER,
  type ObservableInterruptController,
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
import { type IcuOptions, type Layout, layoutOf, type SharedRegisters } from './layout.js';
import { indexOf, linesOf, type Mode, NO_SOURCE, type Request, requestOf } from './modes.js';
import { EXTERNAL_MASTER, type IcuService, Observers } from './observers.js';
import {
  hasPendingPinMuxReport,
  nextPinMuxCheck,
  runPinMuxChecks,
  updatePinMuxChecks,
} from './pin-mux-check.js';
import { createPins, type IcuPins } from './pins.js';
import { Priorities } from './priorities.js';
import { EOI, POLL } from './registers.js';
import { INTVEC, SLAVE_EOI } from './slave-registers.js';
import { INTSTS } from './source-registers.js';
import { statusOf } from './source-status.js';
import { type IcuState, NONE, resetState } from './state.js';
import { Strobes } from './strobes.js';

const DHLT = INTSTS.DHLT.mask;

// An acknowledge that finds no request returns the eighth type, as an 82C59A does (spurious IR7).
const SPURIOUS_TYPE = 0x0f;
const SPURIOUS_LEVEL = 7;

/**
 * The interrupt control unit: master of the processor's INTR, or slave to an external controller.
 * `Input` is the names of the pins in its table of sources.
 */
export class Icu<Input extends string = never>
  extends Device<IcuState>
  implements ObservableInterruptController
{
  /** The sources' inputs, and the lines to the processor and the other units. */
  readonly pins: IcuPins & { readonly [Name in Input]: Pin };

  readonly #layout: Layout;
  readonly #shared: SharedRegisters;
  /** INSERV and INTSTS as fields, kept at hand because every interrupt uses them. */
  readonly #inserv: Field;
  readonly #intsts: Field;
  /** The present mode. `update` sets it from the state. */
  #mode: Mode;
  readonly #priorities = new Priorities();
  readonly #strobes: Strobes;
  readonly #observers = new Observers(this.clock);
  readonly #alarm: Alarm = this.clock.alarm(() => {
    runPinMuxChecks(this.state, this.pins, this.clock.now, this.causes);
    this.#alarm.set(nextPinMuxCheck(this.state));
  });

  constructor(context: DeviceContext, options: IcuOptions<Input> = {}) {
    const layout = layoutOf(options);
    const { registers, master } = layout;
    super(context, { name: 'icu', version: 1, registers, state: resetState(master.all) });
    this.#layout = layout;
    this.#shared = layout.shared;
    this.#inserv = layout.shared.INSERV.whole;
    this.#intsts = layout.shared.INTSTS.whole;
    this.#mode = master;
    const pins = createPins(master.sources.flatMap(({ inputs }) => inputs));
    this.pins = pins as Icu<Input>['pins'];
    this.#strobes = new Strobes(pins, master);
    for (const { bit, requests } of master.sources) {
      for (const { inputs, status } of requests) {
        for (const name of inputs) {
          if (status !== 0) pins[name].onRise(() => this.#latchStatus(status));
          else if (bit & master.latched) pins[name].onRise(() => this.#latch(bit));
          else pins[name].onEdge((isHigh) => this.#onLevel(bit, isHigh));
        }
      }
    }
    pins.NMI_PENDING.onRise(() => this.#haltDma(true));
    pins.NMI_TAKEN.onRise(() => this.#haltDma(true));
    // Nothing clears DHLT while an NMI is pending. Otherwise DMA could keep the bus from its
    // handler.
    pins.IRET.onRise(() => {
      if (this.#status() & DHLT) this.#haltDma(pins.NMI_PENDING.isHigh);
    });
    if (layout.slave) pins.SLAVE.onEdge((isHigh) => this.#onMode(isHigh));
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
    const type = this.#serve(source, stackTop);
    if ((source & this.#priorities.cascaded) === 0) return this.#observers.notify(type, 'vectored');

    checkCascade(this.log, this.#mode, this.#priorities, source);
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

  /** The sources of the present mode, by rank, and what keeps each from interrupting. */
  sourceStatus(): InterruptSourceStatus[] {
    const { PRIMSK } = this.#shared;
    const limit = { name: PRIMSK.name, level: this.regs.get(PRIMSK.PRM) };
    return statusOf(this.#mode, this.#priorities, this.#inService(), limit, this.pins);
  }

  /** Reports a handler that returns with its source still in service. */
  noteReturn(stackTop: number): void {
    const inService = this.#inService();
    if (inService !== 0) checkReturn(this.log, this.#mode, this.state, inService, stackTop);
  }

  /** In slave mode, a read of POLL or POLLST gives 0 and is reported. */
  override read(offset: number): number {
    if (this.state.isSlave) checkSlaveRead(this.log, this.#shared, offset);
    return super.read(offset);
  }

  /**
   * Requests change only on pin edges, and only a read of POLL has a side effect. Slave mode checks
   * reads for a diagnostic, so none may be skipped there.
   */
  steadyUntil(offset: number): number {
    return offset === this.#shared.POLL.offset || this.state.isSlave ? 0 : NEVER;
  }

  /**
   * EOI has a fast path that skips `update`: every handler writes it, and it changes no setting.
   */
  override write(offset: number, value: number): void {
    if (offset === this.#mode.EOI.offset) this.#endService(value);
    else super.write(offset, value);
  }

  /** A request that was already pending in the saved state has no `requestedAt` for observers. */
  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.#observers.restart(this.#pendingLines());
  }

  /** The register that `offset` means in the present mode. */
  override registerAt(offset: number): Register | undefined {
    return this.#mode.byOffset[offset];
  }

  protected override readValue(register: Register): number {
    const shared = this.#shared;
    switch (register.offset) {
      case shared.POLL.offset:
      case shared.POLLST.offset: {
        const source = this.#winner();
        if (source === NO_SOURCE) return 0;
        return POLL.IREQ.mask | POLL.S.encode(this.#requestOf(source).type);
      }
      case shared.REQST.offset:
        return this.#requests();
      case shared.IMASK.offset:
        return this.#priorities.masked;
      default:
        // The storage may hold bits that only the other mode has.
        return this.regs.value(register) & (register.masks['read-write'] | register.fixed);
    }
  }

  protected override onRead(register: Register): void {
    if (register !== this.#shared.POLL) return;
    const source = this.#winner();
    if (source === NO_SOURCE) return;
    this.#observers.notify(this.#serve(source, NONE), 'polled');
  }

  protected override onWrite(register: Register, value: number, previous: number): void {
    const { IMASK, INSERV, REQST, INTSTS } = this.#shared;
    checkWrite(this.log, this.#shared, register, value, this.pins.IF);
    if (register.offset === IMASK.offset) {
      for (const { bit, control } of this.#mode.sources) {
        this.regs.set(control.MSK, (value & bit) !== 0);
      }
    } else if (register.offset === INSERV.offset) {
      cancelEoiChecks(this.state, previous & ~this.#inService());
    } else if (register.offset === REQST.offset) {
      const writable = register.masks['read-write'];
      this.state.latchedRequests = (this.state.latchedRequests & ~writable) | (value & writable);
    } else if (register.offset === INTSTS.offset && this.pins.NMI_PENDING.isHigh) {
      this.#setStatus(this.#status() | DHLT);
    }
    this.#updatePinMuxChecks();
  }

  protected override onReset(): void {
    const { state } = this;
    const pins: Readonly<Record<string, Pin>> = this.pins;
    const { master, slave } = this.#layout;
    state.isSlave = slave !== undefined && pins.SLAVE.isHigh;
    for (const { bit, inputs } of master.sources) {
      if (bit & master.unlatched && pins[inputs[0]].isHigh) state.highInputs |= bit;
    }
    state.spentEdges = state.highInputs;
  }

  protected override update(): void {
    const { master, slave = master } = this.#layout;
    this.#mode = this.state.isSlave ? slave : master;
    this.#priorities.load(this.regs, this.#mode, this.#shared.PRIMSK.PRM);
    this.#deassertStrobes();
    this.#arbitrate();
    this.pins.DHLT.set((this.#status() & DHLT) !== 0);
    this.#alarm.set(nextPinMuxCheck(this.state));
  }

  #inService(): number {
    return this.regs.get(this.#inserv);
  }

  /** What INTSTS reads. */
  #status(): number {
    return this.regs.get(this.#intsts);
  }

  #setStatus(value: number): void {
    this.regs.set(this.#intsts, value);
  }

  /** What REQST reads. */
  #requests(): number {
    const { unlatched, latched, statusBits, sourcesByStatus } = this.#mode;
    const { highInputs, latchedRequests } = this.state;
    return (
      (highInputs & unlatched & ~this.#strobes.driven) |
      (latchedRequests & latched) |
      sourcesByStatus[this.#status() & statusBits]
    );
  }

  #requestOf(source: number): Request {
    return requestOf(this.#mode, source, this.#status());
  }

  /** In slave mode, the level of INT0. */
  #isMasterRequesting(): boolean {
    return (this.state.highInputs & this.#layout.master.pinSources[0]) !== 0;
  }

  #winner(): number {
    const priorities = this.#priorities;
    const stale = this.state.spentEdges & priorities.edgeTriggered;
    const requests = this.#requests() & ~stale & priorities.enabled;
    return requests === 0 ? NO_SOURCE : priorities.winner(requests, this.#inService());
  }

  /**
   * The pending, unmasked request lines, for observers. A level-triggered request that stays high
   * while in service counts as pending again only when the service ends.
   */
  #pendingLines(): number {
    const { isSlave, spentEdges } = this.state;
    const unmasked = this.#requests() & ~this.#priorities.masked;
    const served = isSlave ? 0 : spentEdges & (this.#priorities.edgeTriggered | this.#inService());
    const external = isSlave && this.#isMasterRequesting() ? EXTERNAL_MASTER.line : 0;
    return linesOf(this.#mode, unmasked & ~served, this.#status()) | external;
  }

  #arbitrate(): void {
    if (this.#observers.isObserved) this.#observers.trackPending(this.#pendingLines());
    const isPending = this.#winner() !== NO_SOURCE;
    if (this.state.isSlave) {
      // The external master may respond to IRQ by raising INT0 at once, so INT0 is read afterwards.
      this.pins.INT3.set(isPending);
      this.pins.INTR.set(this.#isMasterRequesting());
    } else {
      this.pins.INTR.set(isPending);
    }
  }

  #deassertStrobes(): void {
    this.#strobes.deassert(this.state.isSlave, this.#priorities.cascaded);
  }

  #onLevel(source: number, isHigh: boolean): void {
    const { state } = this;
    if (isHigh) {
      state.highInputs |= source;
    } else {
      // A fall rearms the edge detector.
      state.highInputs &= ~source;
      state.spentEdges &= ~source;
    }
    if ((source & this.#strobes.driven) === 0) this.#arbitrate();
  }

  #latchStatus(status: number): void {
    this.#setStatus(this.#status() | status);
    this.#arbitrate();
  }

  #latch(source: number): void {
    this.state.latchedRequests |= source;
    this.#arbitrate();
  }

  #haltDma(isHalted: boolean): void {
    this.#setStatus(isHalted ? this.#status() | DHLT : this.#status() & ~DHLT);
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
    updatePinMuxChecks(this.state, this.regs, this.#layout.master, this.clock.now, this.causes);
  }

  #acknowledgeAsSlave(runCycle: () => number, stackTop: number): number {
    // Recorded first, because the master drops its request during the acknowledge cycles.
    this.#observers.take(EXTERNAL_MASTER);
    const externalType = this.#strobes.runCycles(this.#layout.master.pinSources[0], runCycle);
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
      this.#observers.take();
      return base | SPURIOUS_LEVEL;
    }
    this.#serve(source, stackTop);
    return base | this.#priorities.levelOf(source);
  }

  /** Clears a source's first request, puts the source in service, and returns the request's type. */
  #serve(source: number, stackTop: number): number {
    const { regs, state } = this;
    const status = this.#status();
    const inService = this.#inService();
    const request = requestOf(this.#mode, source, status);
    this.#observers.take(request);
    if (request.status !== 0) this.#setStatus(status & ~request.status);
    state.latchedRequests &= ~source;
    state.spentEdges |= source & state.highInputs & this.#mode.unlatched;
    // When a pin interrupts its own handler (SFNM), only the outermost handler must write an EOI.
    if ((inService & source) === 0) state.stackTops[indexOf(source)] = stackTop;
    state.idleEoi = NONE;
    regs.set(this.#inserv, inService | source);
    this.#arbitrate();
    return request.type;
  }

  #endService(command: number): void {
    const inService = this.#inService();
    const named = this.#sourcesMatchingEoi(command, inService);
    // If several sources share a level, the EOI may clear the bit of another handler than its
    // writer.
    cancelEoiChecks(this.state, named);
    if (named === NO_SOURCE) this.state.idleEoi = command & 0xffff;
    this.regs.set(this.#inserv, inService & ~this.#priorities.bestRanked(named));
    this.#arbitrate();
  }

  /** The sources in service that match an EOI command. */
  #sourcesMatchingEoi(command: number, inService: number): number {
    if (this.state.isSlave) return inService & this.#priorities.sourcesAt(SLAVE_EOI.L.of(command));
    if (command & EOI.NSPEC.mask) return this.#priorities.highestOf(inService);
    return inService & this.#mode.sourceByEoiCode[EOI.S.of(command)];
  }
}
