// AMD's 5-volt sector flash, from its data sheets: the Am29F010 and 010B, the Am29F040B and the
// Am29F400B. Only the Am29F400B has the pins RESET and RY/BY. Nothing that needs 12 volts is
// modelled, so no sector is ever protected.

import {
  type Alarm,
  type Clock,
  checkState,
  type DeviceContext,
  type DeviceState,
  type DirectMemory,
  Emitter,
  hex,
  type Log,
  MemoryPool,
  NEVER,
  type Part,
  Pin,
  type Register,
  StateError,
  type Unsubscribe,
} from '@am186/device';
import { checkChoice } from '../options.js';
import { Cells } from './cells.js';
import { FlashChip } from './chip.js';
import { FLASH_BUSY, FLASH_HALF_WORD } from './diagnostics.js';
import { type FlashType, inByteMode, MODELS, type Model } from './models.js';
import { type ChipState, idleChip } from './state.js';

/** The options of a flash. */
export interface FlashOptions {
  /** The chip, which decides the size, the sectors, the codes and the durations. */
  readonly type: FlashType;
  /** Two byte-wide chips, one at the even addresses and one at the odd. Default: false. */
  readonly pair?: boolean;
  /** Ties BYTE of an Am29F400 low. The other chips, and those of a pair, are a byte wide anyway. */
  readonly byteMode?: boolean;
}

/** An Am29F400 has RESET (active low) and RY/BY (open drain, low while busy). The others have none. */
export type FlashPins = Readonly<Partial<Record<'RESET' | 'RY/BY', Pin>>>;

interface SavedFlash extends DeviceState {
  readonly bytes: Uint8Array;
  readonly chips: readonly ChipState[];
  readonly isHeldInReset: boolean;
}

const VERSION = 1;
const BLANK = 0xff;

/** A flash memory that firmware can identify, program and erase. It starts blank, all FFh. */
export class Flash implements Part {
  readonly name: string;
  readonly registers: readonly Register[] = [];
  readonly pins: FlashPins;
  readonly size: number;
  /** The storage itself: load an image into its `bytes`. */
  readonly memory: DirectMemory;

  readonly #clock: Clock;
  readonly #log: Log | undefined;
  readonly #memory: DirectMemory & { access: DirectMemory['access'] };
  readonly #chips: readonly FlashChip[];
  readonly #isWordMode: boolean;
  /** 1 if the board's A1 is a chip's lowest address line (word mode, or a pair), or else 0. */
  readonly #addressShift: number;
  readonly #resetPin = new Pin({ floatsHigh: true });
  readonly #readyPin = new Pin({ floatsHigh: true });
  readonly #alarm: Alarm;
  readonly #accessChanges = new Emitter();
  readonly #changes = new Emitter();
  #isHeldInReset = false;

  constructor(context: DeviceContext, options: FlashOptions) {
    const pool = MemoryPool.forMemory(context);
    const { name = 'flash', clock, log } = context;
    const model = chooseModel(name, options);
    const lanes = options.pair ? [0, 1] : [0];
    this.name = name;
    this.size = model.size * lanes.length;
    this.pins = model.hasControlPins ? { RESET: this.#resetPin, 'RY/BY': this.#readyPin } : {};
    const bytes = pool.allocate(this.size).fill(BLANK);
    const onAccessChange = (listener: () => void) => this.#accessChanges.on(listener);
    this.#memory = { bytes, access: 'read-only', onAccessChange };
    this.memory = this.#memory;
    this.#clock = clock;
    this.#log = log;
    this.#chips = lanes.map(
      (lane) => new FlashChip({ name, clock, log }, model, new Cells(bytes, model, lane)),
    );
    this.#isWordMode = model.width === 2;
    this.#addressShift = this.#isWordMode || options.pair ? 1 : 0;
    this.#alarm = clock.alarm(() => this.#finishPhases());
    this.#resetPin.onEdge((high) => this.#onResetPin(high));
  }

  /** True while a program or an erase is running, but not while it is suspended or has failed. */
  get isBusy(): boolean {
    return this.#chips.some(({ deadline }) => deadline !== NEVER);
  }

  /** Calls `listener` when a program or an erase has ended and `memory.bytes` holds the result. */
  onChange(listener: () => void): Unsubscribe {
    return this.#changes.on(listener);
  }

  /**
   * Returns to read-array mode, as at power-up. A running operation is dropped and changes no cell.
   */
  reset(): void {
    for (const chip of this.#chips) chip.state = idleChip();
    this.#isHeldInReset = !this.#resetPin.isHigh;
    this.#update();
  }

  read(offset: number): number {
    if (this.#isHeldInReset) return BLANK;
    return this.#byteOf(this.#chipAt(offset).read(this.#addressOf(offset)), offset);
  }

  peek(offset: number): number {
    if (this.#isHeldInReset) return BLANK;
    return this.#byteOf(this.#chipAt(offset).peek(this.#addressOf(offset)), offset);
  }

  readWord(offset: number): number {
    if (this.#isWordMode && !this.#isHeldInReset) {
      return this.#chips[0].read(this.#addressOf(offset));
    }
    return this.read(offset) | (this.read(offset + 1) << 8);
  }

  write(offset: number, value: number): void {
    const byte = value & 0xff;
    if (this.#isWordMode) this.#writeHalfWord(offset, byte);
    else this.#writeCell(offset, byte);
  }

  writeWord(offset: number, value: number): void {
    if (this.#isWordMode) {
      this.#writeCell(offset, value & 0xffff);
      return;
    }
    this.write(offset, value);
    this.write(offset + 1, value >> 8);
  }

  steadyUntil(offset: number): number {
    return this.#chipAt(offset).togglesAt(this.#addressOf(offset)) === 0 ? NEVER : 0;
  }

  save(): DeviceState {
    const chips = this.#chips.map(({ state }) => copyChip(state));
    return { ...this.#saved(), bytes: this.memory.bytes.slice(), chips };
  }

  restore(saved: DeviceState): void {
    checkState(this.name, saved, this.#saved());
    if (saved.chips.length !== this.#chips.length) {
      throw new StateError(`${this.name}: the saved state is of another number of chips`);
    }
    // Direct access is turned off first, so that anything cached from the old bytes is invalidated.
    this.#setAccess('none');
    this.memory.bytes.set(saved.bytes);
    for (const [lane, chip] of this.#chips.entries()) chip.state = copyChip(saved.chips[lane]);
    this.#isHeldInReset = saved.isHeldInReset;
    this.#update();
  }

  #saved(): SavedFlash {
    const { bytes } = this.memory;
    return { version: VERSION, bytes, chips: [idleChip()], isHeldInReset: this.#isHeldInReset };
  }

  #chipAt(offset: number): FlashChip {
    return this.#chips[offset & (this.#chips.length - 1)];
  }

  #addressOf(offset: number): number {
    return (offset & (this.size - 1)) >> this.#addressShift;
  }

  #byteOf(cell: number, offset: number): number {
    return this.#isWordMode && (offset & 1) === 1 ? cell >> 8 : cell & 0xff;
  }

  /** The chip has one write strobe, so it also latches the undriven half of the bus, as FFh. */
  #writeHalfWord(offset: number, byte: number): void {
    if (this.#chips[0].state.cycle === 'data') {
      const message = `${this.name} is in word mode, and only a byte is programmed at offset ${hex(offset % this.size, 5)}`;
      this.#log?.report(FLASH_HALF_WORD, message);
    }
    this.#writeCell(offset, (offset & 1) === 0 ? 0xff00 | byte : (byte << 8) | 0xff);
  }

  #writeCell(offset: number, value: number): void {
    if (this.#isHeldInReset) {
      this.#log?.report(FLASH_BUSY, `A write to ${this.name} is ignored, because its RESET is low`);
      return;
    }
    this.#chipAt(offset).write(this.#addressOf(offset), value);
    this.#update();
  }

  #onResetPin(high: boolean): void {
    this.#isHeldInReset = !high;
    if (!high) for (const chip of this.#chips) chip.abort();
    this.#update();
  }

  #finishPhases(): void {
    let hasEnded = false;
    for (const chip of this.#chips) {
      if (chip.deadline <= this.#clock.now && chip.finishPhase()) hasEnded = true;
    }
    this.#update();
    if (hasEnded) this.#changes.emit();
  }

  #update(): void {
    let deadline = NEVER;
    let isReady = true;
    let readsArray = !this.#isHeldInReset;
    for (const chip of this.#chips) {
      deadline = Math.min(deadline, chip.deadline);
      isReady &&= chip.isReady;
      readsArray &&= chip.readsArray;
    }
    this.#alarm.set(deadline);
    this.#setAccess(readsArray ? 'read-only' : 'none');
    this.#readyPin.drive(isReady ? 'floating' : 'low');
  }

  #setAccess(access: DirectMemory['access']): void {
    if (access === this.#memory.access) return;
    this.#memory.access = access;
    this.#accessChanges.emit();
  }
}

function chooseModel(name: string, { type, pair = false, byteMode = false }: FlashOptions): Model {
  checkChoice(name, 'type', type, Object.keys(MODELS));
  checkChoice(name, 'pair', pair, [true, false]);
  checkChoice(name, 'byteMode', byteMode, [true, false]);
  return pair || byteMode ? inByteMode(MODELS[type]) : MODELS[type];
}

function copyChip(state: ChipState): ChipState {
  return { ...state, program: { ...state.program }, erase: { ...state.erase } };
}
