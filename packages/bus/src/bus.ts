// The bus interface unit and the peripheral control block, after chapters 3 and 4 of AMD's
// Am186ER/Am188ER User's Manual. It has the ready pins, HOLD and HLDA, RES and A19-A17; pins.ts
// lists them all. A bus cycle is modelled as one event, so the strobes (ALE, RD, WR) are left out.
//
// This class is the public interface, and it connects the pieces in the folders:
// - decode/ turns selects and attached parts into regions, and regions into the page table.
// - cycles/ runs each read and write against a region, and counts its clocks.
// - control-block/ routes accesses to the registers of the on-chip units.
// - arbitration/ grants the bus to refresh, HOLD and DMA, and handles ready and RES.
// - observation/ delivers cycles and accesses to debuggers and traces.

import {
  type AddressDecoder,
  type Alarm,
  type BusMaster,
  type Clock,
  CYCLE_CLOCKS,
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
import { Arbiter, type MasterKind, type ResetPhase } from './arbitration/arbiter.js';
import { describeWait, type ReadyWait } from './arbitration/ready-wait.js';
import { checkChoice, checkImplements } from './checks.js';
import { ControlBlock } from './control-block/control-block.js';
import type { BlockRegister, UnitOptions } from './control-block/slots.js';
import { Cycles } from './cycles/cycles.js';
import { MasterPort } from './cycles/master-port.js';
import { AddressMap, type Place } from './decode/address-map.js';
import type { AddressRegion } from './decode/address-region.js';
import { type DecodedRange, describeRegion } from './decode/decoded-range.js';
import { OverlapCheck } from './decode/overlap-check.js';
import { PageTables } from './decode/page-tables.js';
import { type AddressRange, checkRange, checkSpace, lastAddress } from './decode/ranges.js';
import { SharedAddressLine, samplePads } from './decode/shared-address-line.js';
import { CONTROL_BLOCK_BASE } from './diagnostics.js';
import { DebugAccess } from './observation/debug-access.js';
import { type BusCycle, Observers } from './observation/observers.js';
import { type BusAccess, Watches } from './observation/watches.js';
import { type BusOptions, resolveOptions } from './options.js';
import { type BusPins, createPins } from './pins.js';
import { AUXCON, ET, PRL, RELREG, RESCON, registersFor } from './registers.js';
import { type BusState, IDLE } from './state.js';

/**
 * Connects the processor and the other bus masters to the units in the control block and to the
 * parts on the board.
 */
export class Bus extends Device<BusState> {
  /** Ready, HOLD, RES and the rest. The README has a table. */
  readonly pins: BusPins;
  /** The interface to pass to the processor. */
  readonly processor: ProcessorBus;
  /** The pool from which a memory must take its storage to be in the page table. */
  readonly pool: MemoryPool;

  readonly #options: Required<BusOptions>;
  readonly #units = new Set<PeripheralDevice>();
  readonly #decoders: AddressDecoder[] = [];
  readonly #parts: Part[] = [];
  readonly #map: AddressMap;
  readonly #observers = new Observers();
  readonly #watches = new Watches();
  readonly #resets = new Emitter<ResetPhase>();
  readonly #internalResets = new Emitter();
  readonly #addressLines = [17, 18, 19].map(
    (number) => new SharedAddressLine(number, () => this.#updatePads()),
  );
  readonly #overlaps: OverlapCheck;
  readonly #block: ControlBlock;
  readonly #pageTables: PageTables;
  readonly #arbiter: Arbiter;
  readonly #cycles: Cycles;
  readonly #masterPort: MasterPort;
  readonly #debugAccess: DebugAccess;
  readonly #afterRestore: Alarm;

  /** The context's clock must be a DrivenClock, since the bus advances it. */
  constructor(context: DeviceContext, options: BusOptions = {}) {
    const resolved = resolveOptions(options);
    super(context, { name: 'bus', version: 1, registers: registersFor(resolved), state: IDLE });
    const { clock } = context;
    if (!isDriven(clock)) {
      throw new TypeError(`${this.name} needs a clock that it can advance, such as a Scheduler`);
    }
    this.#options = resolved;
    this.#map = new AddressMap(resolved);

    this.pins = createPins(this.#addressLines);
    this.pool = MemoryPool.forBus(context);
    this.#block = new ControlBlock(this.log, this.state, resolved.readUnassigned);
    this.#pageTables = new PageTables(this.pool);
    this.#arbiter = new Arbiter(
      {
        clock,
        log: this.log,
        observers: this.#observers,
        HLDA: this.pins.HLDA,
        runGrant: (master, kind, start) => this.#masterPort.run(master, kind, start),
        dmaAccess: () => this.dmaAccess,
        cycleClocks: (pattern) => this.#cycles.refreshClocks(pattern),
        slowestCycle: () => Math.max(this.#map.slowestCycle, CYCLE_CLOCKS + this.#block.mostWaits),
        runReset: (phase) => this.#runReset(phase),
      },
      this.state,
    );
    const { log, causes } = this;
    this.#overlaps = new OverlapCheck(
      { clock, log, causes },
      this.pins.SHOW_READ,
      this.state.overlaps,
    );
    this.#cycles = new Cycles({
      width: resolved.width,
      clock,
      log: this.log,
      map: this.#map,
      block: this.#block,
      pageTables: this.#pageTables,
      arbiter: this.#arbiter,
      observers: this.#observers,
      overlaps: this.#overlaps,
      watches: this.#watches,
      showRead: this.pins.SHOW_READ,
      decoders: this.#decoders,
      parts: this.#parts,
    });
    this.#masterPort = new MasterPort(this.#cycles, this.#arbiter);
    this.processor = this.#cycles;
    this.#debugAccess = new DebugAccess(this.#map, this.#pageTables, this.#cycles);
    this.pins.ARDY.onEdge(() => this.#updateReady());
    this.pins.SRDY.onEdge(() => this.#updateReady());
    this.pins.HOLD.onEdge((high) => this.#arbiter.setHold(high));
    this.pins.RES.onEdge((high) => this.#arbiter.setReset(!high));
    this.pins.INTERNAL_RESET.onRise(() => this.#arbiter.requestInternalReset());
    this.#afterRestore = clock.alarm(() => this.#sampleInputs());
    this.#block.add(this, { offsets: resolved.offsets });
    this.reset();
  }

  /** The devices that were given to `addUnit`, `addDecoder` or `addMaster`, each once. */
  get units(): readonly PeripheralDevice[] {
    return [...this.#units];
  }

  /** Whether ADEN was low at the last reset: the AD bus then carries addresses whatever DA says. */
  get alwaysDrivesAddress(): boolean {
    return this.state.wasAdenLow;
  }

  /** The address or port of the read or write that a device is handling at this moment, if any. */
  get accessedAddress(): number | undefined {
    const { address } = this.#cycles;
    return address < 0 ? undefined : address;
  }

  /** The master that owns the bus at this moment: `cpu` unless it is granted to DMA or refresh. */
  get master(): 'cpu' | MasterKind {
    return this.#cycles.master;
  }

  /** While DMA owns the bus, the name of its current access, for diagnostics. */
  get dmaAccess(): string | undefined {
    return this.master === 'dma'
      ? (this.#masterPort.master?.accessName ?? 'a DMA cycle')
      : undefined;
  }

  /** The cycle that is waiting for ready at this moment, if any, and the reason. */
  get readyWait(): ReadyWait | undefined {
    const { isWaiting, wait } = this.state;
    return isWaiting ? describeWait(wait, this.#observers.waitingCycle) : undefined;
  }

  /**
   * True until the bus has acted on a change of RES or HOLD, and while a deferred check is pending.
   */
  get isBusy(): boolean {
    return this.#arbiter.hasPendingPinChange || this.state.overlaps.reportAt !== NEVER;
  }

  /**
   * Adds a unit that can request the bus. Of two masters of one kind, the first added has priority.
   */
  addMaster(master: BusMaster, kind: MasterKind): void {
    checkImplements('addMaster', master, 'BusMaster', 'useBus');
    checkChoice('The kind of a master', kind, ['refresh', 'dma']);
    if (isDevice(master)) this.#units.add(master);
    this.#arbiter.addMaster(master, kind);
  }

  /**
   * Calls `listener` between instructions, once after RES falls and once after it rises. The bus
   * has just reset itself; the listener should reset the rest of the chip, both times.
   */
  onResetPin(listener: (phase: ResetPhase) => void): Unsubscribe {
    return this.#resets.on(listener);
  }

  /**
   * Calls `listener` between instructions, after a rise of INTERNAL_RESET. The bus has just reset
   * itself; the listener should reset the rest of the chip, and leave the board alone.
   */
  onInternalReset(listener: () => void): Unsubscribe {
    return this.#internalResets.on(listener);
  }

  /** Puts a unit's registers in the control block. Throws, with nothing changed, on a clash. */
  addUnit(unit: PeripheralDevice, options: UnitOptions = {}): void {
    checkImplements('addUnit', unit, 'PeripheralDevice', 'read');
    this.#block.add(unit, options);
    this.#cycles.forgetPorts();
    this.#units.add(unit);
  }

  /** Adds a source of selects, such as the chip-select unit. The address map tracks its windows. */
  addDecoder(decoder: AddressDecoder): void {
    checkImplements('addDecoder', decoder, 'AddressDecoder', 'onRemap');
    if (isDevice(decoder)) this.#units.add(decoder);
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
        const holdsPart = ({ memoryMappings }: AddressRegion) =>
          memoryMappings.some((mapping) => mapping.part === part);
        this.#pageTables.onAccessChange(
          this.#map.regions('memory').filter(holdsPart),
          this.state.isReady,
        );
      });
    }
    this.#remap();
  }

  /** Calls `listener` for every bus cycle. The run stays the same, but is slower. */
  observe(listener: (cycle: BusCycle) => void): Unsubscribe {
    const remove = this.#observers.add(listener);
    this.#cycles.updateObservation();
    return () => {
      remove();
      this.#cycles.updateObservation();
    };
  }

  /**
   * Calls `listener` for each read and write in a range. Only the pages of that range become
   * slower.
   */
  watch(range: AddressRange, listener: (access: BusAccess) => void): Unsubscribe {
    const { space, first, last } = checkRange(range);
    const remove = this.#watches.add(range, listener);
    this.#cycles.forgetPorts();
    const mapAgain = space === 'memory' ? this.#pageTables.unmap(first, last) : undefined;
    return () => {
      remove();
      this.#cycles.forgetPorts();
      mapAgain?.();
    };
  }

  /** Returns the byte that a read would return. It takes no time and has no side effect. */
  peekByte(space: Space, address: number): number {
    checkSpace(space);
    return this.processor.peek(space, address);
  }

  /**
   * Stores a byte in the memory that is mapped at `address`, even a ROM. Returns false if there is
   * none.
   */
  pokeByte(address: number, value: number): boolean {
    return this.#debugAccess.pokeByte(address, value);
  }

  /** As `peekByte` for each address of a range of memory, but faster. */
  peekBytes(address: number, length: number): Uint8Array {
    return this.#debugAccess.peekBytes(address, length);
  }

  /**
   * As `pokeByte` for each byte in turn, but faster. Stops at the first address with no memory, and
   * returns the number of bytes stored.
   */
  pokeBytes(address: number, bytes: Uint8Array): number {
    return this.#debugAccess.pokeBytes(address, bytes);
  }

  /** Where RELREG has put the control block. A base above port FFFFh is wrapped into I/O space. */
  get controlBlock(): AddressRange {
    const space = this.#blockSpace;
    const first = (this.regs.get(RELREG.R) * PAGE_SIZE) & lastAddress(space);
    return { space, first, last: first + PAGE_SIZE - 1 };
  }

  /** The register at an offset in the control block, in its unit's present mode. */
  blockRegister(offset: number): BlockRegister | undefined {
    return this.#block.registerAt(offset);
  }

  /** Every register of the control block, in every mode, by offset. */
  get blockRegisters(): readonly BlockRegister[] {
    return this.#block.registers;
  }

  /** The current address map of a space, from address 0 up, gaps included. */
  ranges(space: Space): DecodedRange[] {
    checkSpace(space);
    return this.#map.regions(space).map(describeRegion);
  }

  /** Restore the masters first, because the bus reads the time of each one's next request. */
  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.#observers.forget();
    // A pin level that the host drives is in no saved state. So sample the inputs again, from an
    // alarm that fires once every device is restored.
    this.#afterRestore.set(this.clock.now);
  }

  protected override onWrite(register: Register): void {
    if (register === AUXCON && this.#applySizing()) this.processor.beforeChange();
    if (register.offset !== RELREG.offset) return;
    const base = this.regs.get(RELREG.R) * PAGE_SIZE;
    if (base > lastAddress(this.#blockSpace)) {
      const message = () => `RELREG puts the control block at port ${hex(base, 5)}, above FFFFh`;
      this.log.report(CONTROL_BLOCK_BASE, message, { register: RELREG.name });
    }
    // Let the processor copy its prefetched bytes before the map changes. This is not done in
    // `update`, which also runs after a reset or a restore, when there are no such bytes to keep.
    if (this.#placeControlBlock()) this.processor.beforeChange();
  }

  protected override update(): void {
    this.#block.setState(this.state);
    this.#overlaps.setState(this.state.overlaps);
    this.#placeControlBlock();
    this.#applySizing();
    this.#map.setPads(this.state.pads);
    this.#rebuild();
    this.#arbiter.setState(this.state);
    const { alwaysTrapsEscape, switchesEscapeTrap, hasSlaveMode } = this.#options;
    this.pins.SLAVE.set(hasSlaveMode && this.regs.isSet(RELREG['S/M']));
    this.pins.ESC_TRAP.set(alwaysTrapsEscape || !switchesEscapeTrap || this.regs.isSet(ET));
  }

  get #blockSpace(): Space {
    return this.regs.isSet(RELREG['M/IO']) ? 'memory' : 'io';
  }

  #placeControlBlock(): boolean {
    const { space, first } = this.controlBlock;
    return this.#map.setControlBlock(space, first);
  }

  #applySizing(): boolean {
    return this.#map.setSizing(this.regs.value(AUXCON));
  }

  protected override onReset(): void {
    this.regs.setValue(PRL, this.#options.releaseLevel);
    this.regs.setValue(RESCON, this.#options.resetConfiguration);
    this.state.isReady = this.#sampleReady();
    this.state.busyUntil = this.clock.now;
    this.state.hold.isRequested = this.pins.HOLD.isHigh;
    this.state.reset = this.#arbiter.resetState;
    this.state.pads = samplePads(this.#addressLines);
    this.state.wasAdenLow = !this.pins.ADEN.isHigh;
    this.#observers.forget();
  }

  #runReset(phase: ResetPhase | 'internal'): void {
    this.reset();
    if (phase === 'internal') this.#internalResets.emit();
    else this.#resets.emit(phase);
  }

  #sampleInputs(): void {
    this.#updateReady();
    this.#updatePads();
    this.#arbiter.setHold(this.pins.HOLD.isHigh);
    this.#arbiter.setReset(!this.pins.RES.isHigh);
    if (this.pins.INTERNAL_RESET.isHigh) this.#arbiter.requestInternalReset();
  }

  #updatePads(): void {
    this.state.pads = samplePads(this.#addressLines);
    if (this.#map.setPads(this.state.pads)) this.#remap();
  }

  #sampleReady(): boolean {
    return this.pins.ARDY.isHigh || this.pins.SRDY.isHigh;
  }

  #updateReady(): void {
    const isReady = this.#sampleReady();
    if (isReady === this.state.isReady) return;
    this.#arbiter.setReady(isReady);
    this.#refillPageTable(isMemoryThatNeedsReady);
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
    this.#cycles.forgetPorts();
    this.#overlaps.setRegions(this.#map.regions('memory'));
    this.#refillPageTable(() => true);
  }

  #refillPageTable(isAffected: (region: AddressRegion) => boolean): void {
    this.#pageTables.refill(this.#map.regions('memory').filter(isAffected), this.state.isReady);
  }
}

function isDriven(clock: Clock): clock is DrivenClock {
  return 'advanceTo' in clock;
}

function isMemoryThatNeedsReady({ needsReady, mappings }: AddressRegion): boolean {
  return needsReady && mappings.some(({ part }) => part.memory !== undefined);
}

/** A decoder or a master need not be a device: it may have no state of its own. */
function isDevice(candidate: object): candidate is PeripheralDevice {
  return 'registers' in candidate && 'save' in candidate;
}
