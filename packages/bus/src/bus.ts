// The bus interface unit and the peripheral control block, after chapters 3 and 4 of AMD's
// Am186ER/Am188ER User's Manual. It has the ready pins, HOLD and HLDA, RES and A19-A17; pins.ts
// lists them all. A cycle is one event, with no strobes inside it.

import {
  type AddressDecoder,
  type Alarm,
  type BusMaster,
  type Clock,
  Device,
  type DeviceContext,
  type DeviceState,
  type DrivenClock,
  Emitter,
  hex,
  MemoryPool,
  NEVER,
  PAGE_SIZE,
  type Part,
  type PeripheralDevice,
  Pin,
  type ProcessorBus,
  type Register,
  type Space,
  type Unsubscribe,
} from '@am186/device';
import { AddressMap, checkSpace, lastAddress, type Place } from './address-map.js';
import { Arbiter, type MasterKind, type ResetPhase } from './arbiter.js';
import { checkChoice, checkImplements } from './checks.js';
import { type BlockRegister, ControlBlock, type UnitOptions } from './control-block.js';
import { Cycles } from './cycles.js';
import { CONTROL_BLOCK_BASE } from './diagnostics.js';
import { type BusCycle, Observers } from './observers.js';
import { type BusOptions, settle } from './options.js';
import { Overlaps } from './overlaps.js';
import { type BusPins, createPins } from './pins.js';
import { PlainMemory } from './plain-memory.js';
import { type AddressRange, checkRange, type DecodedRange, describeRegion } from './ranges.js';
import type { Region } from './region.js';
import { PRL, RELREG, RELREG_WITH_ET, RESCON } from './registers.js';
import { SharedAddressLine, samplePads } from './shared-address-line.js';
import { type BusState, IDLE } from './state.js';
import { Turns } from './turns.js';
import { describeWait, type ReadyWait } from './wait.js';
import type { BusAccess } from './watches.js';

/** Joins the processor and the other masters to the units in the control block and to the parts on the board. */
export class Bus extends Device<BusState> {
  /** Ready, HOLD, RES and the rest. The README has a table. */
  readonly pins: BusPins;
  /** The side of the bus that the processor is handed. */
  readonly processor: ProcessorBus;
  /** Where memories must take their storage to be in the page table. */
  readonly pool: MemoryPool;

  readonly #releaseLevel: number;
  readonly #resetConfiguration: number;
  readonly #decoders: AddressDecoder[] = [];
  readonly #parts: Part[] = [];
  readonly #map = new AddressMap();
  readonly #observers = new Observers();
  readonly #resets = new Emitter<ResetPhase>();
  readonly #addressLines = [17, 18, 19].map(
    (number) => new SharedAddressLine(number, () => this.#followPads()),
  );
  readonly #overlaps: Overlaps;
  readonly #block: ControlBlock;
  readonly #plain: PlainMemory;
  readonly #arbiter: Arbiter;
  readonly #cycles: Cycles;
  readonly #turns: Turns;
  readonly #afterRestore: Alarm;

  /** The context's clock must be a DrivenClock, since the bus moves time on. */
  constructor(context: DeviceContext, options: BusOptions = {}) {
    const { width, releaseLevel, resetConfiguration, hasIdentity, switchesEscapeTrap } =
      settle(options);
    const relocation = switchesEscapeTrap ? RELREG_WITH_ET : RELREG;
    const registers = hasIdentity ? [relocation, RESCON, PRL] : [relocation];
    super(context, { name: 'bus', version: 1, registers, state: IDLE });
    const { clock } = context;
    if (!isDriven(clock)) {
      throw new TypeError(`${this.name} needs a clock that it can advance, such as a Scheduler`);
    }
    this.#releaseLevel = releaseLevel;
    this.#resetConfiguration = resetConfiguration;

    this.pins = createPins(this.#addressLines);
    this.pool = MemoryPool.forBus(context);
    this.#block = new ControlBlock(this.log, this.state);
    this.#plain = new PlainMemory(this.pool);
    this.#arbiter = new Arbiter(
      {
        clock,
        log: this.log,
        observers: this.#observers,
        HLDA: this.pins.HLDA,
        runTurn: (master, kind, start) => this.#turns.run(master, kind, start),
        dmaAccess: () => this.dmaAccess,
        runReset: (phase) => this.#runReset(phase),
      },
      this.state,
    );
    const { log, causes } = this;
    this.#overlaps = new Overlaps({ clock, log, causes }, this.pins.SHOW_READ, this.state.overlaps);
    this.#cycles = new Cycles({
      width,
      clock,
      log: this.log,
      map: this.#map,
      block: this.#block,
      plain: this.#plain,
      arbiter: this.#arbiter,
      observers: this.#observers,
      overlaps: this.#overlaps,
      showRead: this.pins.SHOW_READ,
      decoders: this.#decoders,
      parts: this.#parts,
    });
    this.#turns = new Turns(this.#cycles, this.#arbiter);
    this.processor = this.#cycles;
    this.pins.ARDY.onEdge(() => this.#followReady());
    this.pins.SRDY.onEdge(() => this.#followReady());
    this.pins.HOLD.onEdge((high) => this.#arbiter.setHold(high));
    this.pins.RES.onEdge((high) => this.#arbiter.setReset(!high));
    this.#afterRestore = clock.alarm(() => this.#followInputs());
    this.addUnit(this);
    this.reset();
  }

  /** Whether ADEN was low at the last reset: the AD bus then carries addresses whatever DA says. */
  get alwaysDrivesAddress(): boolean {
    return this.state.wasAdenLow;
  }

  /** The address or port of the read or write that a device is hearing at this moment, if any. */
  get accessedAddress(): number | undefined {
    const { address } = this.#cycles;
    return address < 0 ? undefined : address;
  }

  /** Whose turn is running at this moment: `cpu` outside those of DMA and refresh. */
  get master(): 'cpu' | MasterKind {
    return this.#cycles.master;
  }

  /** During a turn of DMA, what its master calls the access under way. */
  get dmaAccess(): string | undefined {
    return this.master === 'dma' ? (this.#turns.master?.accessName ?? 'a DMA cycle') : undefined;
  }

  /** What waits for ready at this moment, if anything does, and why it must. */
  get readyWait(): ReadyWait | undefined {
    const { isWaiting, wait } = this.state;
    return isWaiting ? describeWait(wait, this.#observers.waitingCycle) : undefined;
  }

  /** True until a change of RES or HOLD is answered, and while a fault waits out its grace period. */
  get isBusy(): boolean {
    return this.#arbiter.owesAnswer || this.state.overlaps.reportAt !== NEVER;
  }

  /** Gives a unit turns on the bus. Of two of a kind, the one added first goes first. */
  addMaster(master: BusMaster, kind: MasterKind): void {
    checkImplements('addMaster', master, 'BusMaster', 'useBus');
    checkChoice('The kind of a master', kind, ['refresh', 'dma']);
    this.#arbiter.addMaster(master, kind);
  }

  /**
   * Tells, between instructions, that RES has fallen and again that it has risen. The bus has just
   * reset itself; the listener should reset the rest of the chip, both times.
   */
  onResetPin(listener: (phase: ResetPhase) => void): Unsubscribe {
    return this.#resets.on(listener);
  }

  /** Puts a unit's registers in the control block. Throws, with nothing changed, on a clash. */
  addUnit(unit: PeripheralDevice, options: UnitOptions = {}): void {
    checkImplements('addUnit', unit, 'PeripheralDevice', 'read');
    this.#block.add(unit, options);
  }

  /** Follows a decoder's selects from now on. */
  addDecoder(decoder: AddressDecoder): void {
    checkImplements('addDecoder', decoder, 'AddressDecoder', 'onRemap');
    this.#decoders.push(decoder);
    decoder.onRemap(() => this.#onDecoderChange());
    this.#onDecoderChange();
  }

  /** Puts a part under a select or at a fixed address. A part may have several places. */
  attach(part: Part, place: Place): void {
    checkImplements('attach', part, 'Part', 'read');
    if (typeof place !== 'object' || place === null) {
      throw new TypeError(`${part.name} needs a place, such as { select: 'UCS' } or { at: 0 }`);
    }
    if (place.lane !== undefined && this.processor.width === 8) {
      throw new RangeError(`${part.name} cannot have a lane, because the data bus is 8 bits wide`);
    }
    this.#map.add(part, place);
    if (!this.#parts.includes(part)) {
      this.#parts.push(part);
      part.memory?.onAccessChange?.(() => {
        // In a restore, the processor's prefetch queue comes from its own saved state.
        if (!Pin.isQuiet) this.processor.beforeChange();
        const holdsPart = ({ memoryTaps }: Region) => memoryTaps.some((tap) => tap.part === part);
        this.#plain.followAccess(this.#map.regions('memory').filter(holdsPart), this.state.isReady);
      });
    }
    this.#remap();
  }

  /** Tells of every bus cycle. The run stays the same, but is slower. */
  observe(listener: (cycle: BusCycle) => void): Unsubscribe {
    const remove = this.#observers.add(listener);
    this.#cycles.updateObservation();
    return () => {
      remove();
      this.#cycles.updateObservation();
    };
  }

  /** Tells of each read and write in a range. Only the pages of that range become slower. */
  watch(range: AddressRange, listener: (access: BusAccess) => void): Unsubscribe {
    const { space, first, last } = checkRange(range);
    const remove = this.#cycles.watches.add(range, listener);
    const giveBack = space === 'memory' ? this.#plain.withhold(first, last) : undefined;
    return () => {
      remove();
      giveBack?.();
    };
  }

  /** What a read would give, with no time and no side effect. */
  peekByte(space: Space, address: number): number {
    checkSpace(space);
    return this.processor.peek(space, address);
  }

  /** Stores a byte in the memory that answers at `address`, ROM too. Gives false if none does. */
  pokeByte(address: number, value: number): boolean {
    const wrapped = address & lastAddress('memory');
    let isStored = false;
    for (const tap of this.#map.find('memory', wrapped).taps) {
      const { memory } = tap.part;
      if (memory === undefined || !tap.carries(wrapped)) continue;
      if (!isStored) this.processor.beforeChange(wrapped);
      this.#plain.announceStore(tap, wrapped);
      memory.bytes[tap.offsetOf(wrapped)] = value;
      isStored = true;
    }
    return isStored;
  }

  /** Where RELREG has put the control block. One above port FFFFh is shown where it wraps to. */
  get controlBlock(): AddressRange {
    const space = this.#blockSpace;
    const first = (this.regs.get(RELREG.R) * PAGE_SIZE) & lastAddress(space);
    return { space, first, last: first + PAGE_SIZE - 1 };
  }

  /** The register at an offset in the control block, in its unit's present mode. */
  blockRegister(offset: number): BlockRegister | undefined {
    return this.#block.registerAt(offset);
  }

  /** The whole of a space as it decodes now, from address 0 up. */
  ranges(space: Space): DecodedRange[] {
    checkSpace(space);
    return this.#map.regions(space).map(describeRegion);
  }

  /** Restore the masters first: the bus asks each when it next wants a turn. */
  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.#observers.forget();
    // A level that is set by hand is in no saved state. Look once every device is back.
    this.#afterRestore.set(this.clock.now);
  }

  protected override onWrite(register: Register): void {
    if (register.offset !== RELREG.offset) return;
    const base = this.regs.get(RELREG.R) * PAGE_SIZE;
    if (base > lastAddress(this.#blockSpace)) {
      const message = () => `RELREG puts the control block at port ${hex(base, 5)}, above FFFFh`;
      this.log.report(CONTROL_BLOCK_BASE, message, { register: RELREG.name });
    }
    // Not in `update`: after a reset or a restore the processor has no old bytes to keep.
    if (this.#placeControlBlock()) this.processor.beforeChange();
  }

  protected override update(): void {
    this.#block.adopt(this.state);
    this.#overlaps.adopt(this.state.overlaps);
    this.#placeControlBlock();
    this.#map.setPads(this.state.pads);
    this.#rebuild();
    this.#arbiter.adopt(this.state);
    this.pins.SLAVE.set(this.regs.isSet(RELREG['S/M']));
    const hasSwitch = this.registers.includes(RELREG_WITH_ET);
    this.pins.ESC_TRAP.set(!hasSwitch || this.regs.isSet(RELREG_WITH_ET.ET));
  }

  get #blockSpace(): Space {
    return this.regs.isSet(RELREG['M/IO']) ? 'memory' : 'io';
  }

  #placeControlBlock(): boolean {
    const { space, first } = this.controlBlock;
    return this.#map.setControlBlock(space, first);
  }

  protected override onReset(): void {
    this.regs.setValue(PRL, this.#releaseLevel);
    this.regs.setValue(RESCON, this.#resetConfiguration);
    this.state.isReady = this.#sampleReady();
    this.state.busyUntil = this.clock.now;
    this.state.hold.isRequested = this.pins.HOLD.isHigh;
    this.state.reset = this.#arbiter.resetState;
    this.state.pads = samplePads(this.#addressLines);
    this.state.wasAdenLow = !this.pins.ADEN.isHigh;
    this.#observers.forget();
  }

  #runReset(phase: ResetPhase): void {
    this.reset();
    this.#resets.emit(phase);
  }

  #followInputs(): void {
    this.#followReady();
    this.#followPads();
    this.#arbiter.setHold(this.pins.HOLD.isHigh);
    this.#arbiter.setReset(!this.pins.RES.isHigh);
  }

  #followPads(): void {
    this.state.pads = samplePads(this.#addressLines);
    if (this.#map.setPads(this.state.pads)) this.#remap();
  }

  #sampleReady(): boolean {
    return this.pins.ARDY.isHigh || this.pins.SRDY.isHigh;
  }

  #followReady(): void {
    const isReady = this.#sampleReady();
    if (isReady === this.state.isReady) return;
    this.#arbiter.setReady(isReady);
    this.#refill(isMemoryThatNeedsReady);
  }

  #onDecoderChange(): void {
    if (this.#map.setWindows(this.#decoders.flatMap(({ windows }) => windows))) this.#remap();
    this.#cycles.updateObservation();
  }

  #remap(): void {
    this.processor.beforeChange();
    this.#rebuild();
    // A restore remaps too, and a half-restored chip must not start a grace period.
    if (!Pin.isQuiet) this.#overlaps.review();
  }

  #rebuild(): void {
    this.#map.rebuild();
    this.#overlaps.setRegions(this.#map.regions('memory'));
    this.#refill(() => true);
  }

  #refill(isAffected: (region: Region) => boolean): void {
    this.#plain.refill(this.#map.regions('memory').filter(isAffected), this.state.isReady);
  }
}

function isDriven(clock: Clock): clock is DrivenClock {
  return 'advanceTo' in clock;
}

function isMemoryThatNeedsReady({ needsReady, taps }: Region): boolean {
  return needsReady && taps.some(({ part }) => part.memory !== undefined);
}
