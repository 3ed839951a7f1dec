// The 32 KB of RAM on the chip, from chapter 6 of the Am186ER/Am188ER User's Manual. IMDIS and SREN
// are straps. SHOW_READ is a line to the bus: in show-read mode, data that is read from this RAM is
// also driven on the external bus, for debugging.
//
// The unit computes the RAM's address window. The bus gives it priority over external memory.

import {
  type AddressDecoder,
  type AddressWindow,
  checkState,
  Device,
  type DeviceContext,
  type DeviceState,
  Emitter,
  MemoryPool,
  type Part,
  Pin,
  type Unsubscribe,
} from '@am186/device';
import { INTERNAL_RAM_DISABLED } from './diagnostics.js';
import { RAM_SIZE, RamArray } from './ram-array.js';
import { IMCS } from './registers.js';

/** The two straps, and the line that puts the bus in show-read mode. */
export type InternalRamPins = Readonly<Record<'IMDIS' | 'SREN' | 'SHOW_READ', Pin>>;

interface InternalRamState {
  isStrappedOff: boolean;
  isStrappedToShow: boolean;
}

const ENABLED_AT_ZERO = IMCS.RE.mask | IMCS.RESERVED.encode(0xff);

/** The internal RAM and its chip select. */
export class InternalRam extends Device<InternalRamState> implements AddressDecoder {
  /** The straps are read only in `reset`. */
  readonly pins: InternalRamPins = {
    IMDIS: new Pin({ floatsHigh: true }),
    SREN: new Pin({ floatsHigh: true }),
    SHOW_READ: new Pin(),
  };
  /** The storage, to attach to a bus under the select `IMCS`. The unit saves and restores it. */
  readonly array: Part;

  readonly #remapped = new Emitter();
  #windows: readonly AddressWindow[] = [];

  constructor(context: DeviceContext) {
    super(context, {
      name: 'internal-ram',
      version: 1,
      registers: [IMCS],
      state: { isStrappedOff: false, isStrappedToShow: false },
    });
    this.array = new RamArray(this.name, MemoryPool.forMemory(context));
    this.reset();
  }

  /** The RAM's one window, or none while it is off. It stays the same array until that changes. */
  get windows(): readonly AddressWindow[] {
    return this.#windows;
  }

  /** Calls `listener` when `windows` changes. */
  onRemap(listener: () => void): Unsubscribe {
    return this.#remapped.on(listener);
  }

  /** Enables the RAM at address 0, as start-up code would. */
  open(): void {
    this.write(IMCS.offset, ENABLED_AT_ZERO);
  }

  /** The saved state includes the RAM's contents. */
  override save(): DeviceState {
    return { ...super.save(), array: this.array.save() };
  }

  /** Copies the contents into the existing storage, so that a bus's page table stays valid. */
  override restore(saved: DeviceState): void {
    checkState(this.name, saved, { ...super.save(), array: this.array.save() });
    this.array.restore(saved.array);
    super.restore(saved);
  }

  protected override onReset(): void {
    this.state.isStrappedOff = !this.pins.IMDIS.isHigh;
    this.state.isStrappedToShow = !this.pins.SREN.isHigh;
  }

  protected override onWrite(): void {
    if (!this.regs.isSet(IMCS.RE) || !this.state.isStrappedOff) return;
    const message = 'RE is set in IMCS, but the RAM stays off because IMDIS was low at reset';
    this.log.report(INTERNAL_RAM_DISABLED, message, { register: IMCS.name, pin: 'IMDIS' });
  }

  protected override update(): void {
    const { regs, state } = this;
    this.pins.SHOW_READ.set(regs.isSet(IMCS.SR) || state.isStrappedToShow);
    const isOn = regs.isSet(IMCS.RE) && !state.isStrappedOff;
    const base = isOn ? regs.get(IMCS.BA) * RAM_SIZE : undefined;
    if (base === this.#windows.at(0)?.first) return;
    this.#windows = base === undefined ? [] : [windowAt(base)];
    this.#remapped.emit();
  }
}

function windowAt(first: number): AddressWindow {
  return {
    select: IMCS.name,
    register: IMCS.name,
    space: 'memory',
    first,
    last: first + RAM_SIZE - 1,
    waitStates: 0,
    needsReady: false,
  };
}
