import { type Clock, type DiagnosticRule, hex, type Log, NEVER } from '@am186/device';
import type { Cells } from './cells.js';
import { FLASH_ABORTED, FLASH_BUSY, FLASH_NOT_ERASED, FLASH_STRAY_WRITE } from './diagnostics.js';
import {
  ERASE_WINDOW,
  MANUFACTURER_CODE,
  type Model,
  RECOVERY_TIME,
  SECTOR_ERASE_TIME,
  SUSPEND_TIME,
} from './models.js';
import { type ChipState, idleChip, noErase } from './state.js';

const FIRST_UNLOCK = 0xaa;
const SECOND_UNLOCK = 0x55;
const RESET = 0xf0;
const AUTOSELECT = 0x90;
const PROGRAM = 0xa0;
const ERASE_SET_UP = 0x80;
const CHIP_ERASE = 0x10;
const SECTOR_ERASE = 0x30;
const SUSPEND = 0xb0;
const RESUME = 0x30;

const DQ7 = 0x80;
const DQ6 = 0x40;
const DQ5 = 0x20;
const DQ3 = 0x08;
const DQ2 = 0x04;

const UNPROTECTED = 0x00;

interface ChipContext {
  readonly name: string;
  readonly clock: Clock;
  readonly log: Log | undefined;
}

/** The commands and embedded algorithms of one chip. Addresses are those on its own pins. */
export class FlashChip {
  state: ChipState = idleChip();
  readonly #context: ChipContext;
  readonly #model: Model;
  readonly #cells: Cells;

  constructor(context: ChipContext, model: Model, cells: Cells) {
    this.#context = context;
    this.#model = model;
    this.#cells = cells;
  }

  /** True in read-array mode, where every read returns the cell's contents and not status. */
  get readsArray(): boolean {
    return !this.state.isAutoselect && this.state.erase.phase === 'idle' && this.isReady;
  }

  /** The state of RY/BY. */
  get isReady(): boolean {
    return !this.#isWorking && this.state.recoversAt === NEVER;
  }

  /** When `finishPhase` is due. */
  get deadline(): number {
    const { program, erase, recoversAt } = this.state;
    return Math.min(program.endsAt, erase.endsAt, recoversAt);
  }

  get #isWorking(): boolean {
    const { program, erase } = this.state;
    return program.phase !== 'idle' || erase.endsAt !== NEVER;
  }

  peek(address: number): number {
    const { program, erase, toggles, isAutoselect, recoversAt } = this.state;
    if (recoversAt !== NEVER) return this.#cells.blank;
    if (program.phase !== 'idle') {
      return (~program.value & DQ7) | toggles | (program.phase === 'failed' ? DQ5 : 0);
    }
    if (this.#isWorking) return toggles | (erase.phase === 'window' ? 0 : DQ3);
    if (isAutoselect) return this.#autoselectCode(address);
    return this.#isErasing(address) ? DQ7 | toggles : this.#cells.get(address);
  }

  read(address: number): number {
    const value = this.peek(address);
    this.state.toggles ^= this.togglesAt(address);
    return value;
  }

  /** The status bits that toggle when `address` is read. */
  togglesAt(address: number): number {
    const { program, isAutoselect } = this.state;
    if (program.phase !== 'idle') return DQ6;
    const showsSector = this.#model.canSuspend && !isAutoselect && this.#isErasing(address);
    return (this.#isWorking ? DQ6 : 0) | (showsSector ? DQ2 : 0);
  }

  write(address: number, value: number): void {
    if (this.state.recoversAt !== NEVER) this.#reportBusy(address, value, 'still being reset');
    else if (this.state.program.phase !== 'idle') this.#writeInProgram(address, value);
    else if (this.#isWorking) this.#writeInErase(address, value);
    else if (this.state.cycle === 'data') this.#startProgram(address, value);
    else if (!this.#decodeCommand(address, value & 0xff)) this.#rejectCommand(address, value);
  }

  /** Ends the current phase at `deadline`. Returns true if that completes a program or an erase. */
  finishPhase(): boolean {
    const { state } = this;
    const { program, erase } = state;
    if (state.recoversAt !== NEVER) {
      state.recoversAt = NEVER;
    } else if (program.phase === 'running') {
      const result = this.#cells.get(program.address) & program.value;
      this.#cells.set(program.address, result);
      program.phase = result === program.value ? 'idle' : 'failed';
      program.endsAt = NEVER;
      return true;
    } else if (erase.phase === 'window') {
      erase.phase = 'sectors';
      erase.endsAt += this.#sectorEraseClocks();
    } else if (erase.phase === 'suspending') {
      erase.phase = 'suspended';
      erase.endsAt = NEVER;
    } else {
      this.#cells.erase(erase.sectors);
      state.erase = noErase();
      return true;
    }
    return false;
  }

  /** Handles a fall of RESET, which aborts any operation. */
  abort(): void {
    const { name, log } = this.#context;
    const { program, erase, recoversAt } = this.state;
    if (program.phase === 'running' || erase.phase !== 'idle') {
      log?.report(FLASH_ABORTED, `RESET of ${name} fell during a program or an erase`);
    }
    const readyAt = this.#isWorking ? this.#after(RECOVERY_TIME) : recoversAt;
    this.state = { ...idleChip(), recoversAt: readyAt };
  }

  /** Decodes a command cycle. Returns false if the write fits no command sequence. */
  #decodeCommand(address: number, data: number): boolean {
    const { state } = this;
    const { commandMask, unlock } = this.#model;
    const decoded = address & commandMask;
    if (data === RESET) {
      this.#endSequence();
    } else if (state.cycle === 'first-unlock') {
      if (data !== FIRST_UNLOCK || decoded !== unlock[0])
        return this.#decodeSingleCycleCommand(data);
      state.cycle = 'second-unlock';
    } else if (state.cycle === 'second-unlock') {
      if (data !== SECOND_UNLOCK || decoded !== unlock[1]) return false;
      state.cycle = 'command';
    } else if (state.isEraseSetUp) {
      if (data === SECTOR_ERASE) this.#addSector(address);
      else if (data === CHIP_ERASE && decoded === unlock[0]) this.#startChipErase();
      else return false;
      this.#endSequence();
    } else {
      return decoded === unlock[0] && this.#decodeUnlockedCommand(data);
    }
    return true;
  }

  #decodeUnlockedCommand(data: number): boolean {
    const { state } = this;
    this.#endSequence();
    if (data === AUTOSELECT) state.isAutoselect = true;
    else if (data === PROGRAM) state.cycle = 'data';
    else if (data === ERASE_SET_UP && state.erase.phase === 'idle') state.isEraseSetUp = true;
    else return false;
    return true;
  }

  /**
   * Decodes erase suspend and resume, which need no unlock cycles. Neither is reported when no
   * erase is running, because an erase may end just before firmware suspends it.
   */
  #decodeSingleCycleCommand(data: number): boolean {
    const { erase, isEraseSetUp } = this.state;
    if (!this.#model.canSuspend || isEraseSetUp) return false;
    if (data === RESUME && erase.phase === 'suspended') {
      this.#endSequence();
      erase.phase = 'sectors';
      erase.endsAt = this.#context.clock.now + erase.left;
    }
    return data === RESUME || data === SUSPEND;
  }

  #rejectCommand(address: number, value: number): void {
    const [first, second] = this.#model.unlock.map((at) => hex(this.#cells.offsetOf(at)));
    const why = `is part of no command; this chip unlocks with AAh to ${first} and 55h to ${second}`;
    this.#report(FLASH_STRAY_WRITE, address, value, why);
    this.#endSequence();
  }

  #endSequence(): void {
    const { state } = this;
    state.cycle = 'first-unlock';
    state.isEraseSetUp = false;
    state.isAutoselect = false;
  }

  #startProgram(address: number, value: number): void {
    this.#endSequence();
    if (this.#isErasing(address)) {
      this.#reportBusy(address, value, 'suspended in an erase of that sector');
      return;
    }
    const { program } = this.state;
    const held = this.#cells.get(address);
    const willFail = (value & ~held) !== 0;
    if (willFail) {
      const why = `cannot be programmed over ${this.#format(held)}: only an erase turns a 0 into a 1`;
      this.#report(FLASH_NOT_ERASED, address, value, why);
    }
    program.phase = 'running';
    program.address = address;
    program.value = value;
    program.endsAt = this.#after(willFail ? this.#model.programLimit : this.#model.programTime);
  }

  #writeInProgram(address: number, value: number): void {
    const { program } = this.state;
    const data = value & 0xff;
    if (program.phase === 'running') this.#reportBusy(address, value, 'programming');
    else if (data === RESET) program.phase = 'idle';
    // The older form of the reset command has the unlock cycles before it.
    else if (data !== FIRST_UNLOCK && data !== SECOND_UNLOCK) {
      this.#reportBusy(address, value, 'waiting for a reset after a failed program');
    }
  }

  #writeInErase(address: number, value: number): void {
    const { phase } = this.state.erase;
    const data = value & 0xff;
    if (data === SUSPEND && this.#model.canSuspend && phase !== 'chip') {
      this.#suspend();
    } else if (phase !== 'window') {
      // A resume that comes before the suspend has taken effect is lost, and is reported because
      // the erase then stays suspended. A repeated command for a sector being erased is harmless.
      const isRepeat = data === SECTOR_ERASE && phase !== 'suspending' && this.#isErasing(address);
      if (!isRepeat) this.#reportBusy(address, value, 'erasing');
    } else if (data === SECTOR_ERASE) {
      this.#addSector(address);
    } else {
      this.#report(FLASH_ABORTED, address, value, 'cancels the sector erase that was to begin');
      this.state.erase = noErase();
    }
  }

  #addSector(address: number): void {
    const { erase } = this.state;
    erase.phase = 'window';
    erase.sectors |= this.#cells.sectorBit(address);
    erase.endsAt = this.#after(ERASE_WINDOW);
  }

  #startChipErase(): void {
    const { erase } = this.state;
    erase.phase = 'chip';
    erase.sectors = (1 << this.#model.sectors.length) - 1;
    erase.endsAt = this.#after(this.#model.chipEraseTime);
  }

  #suspend(): void {
    const { erase } = this.state;
    const stopsAt = this.#after(SUSPEND_TIME);
    if (erase.phase === 'window') {
      erase.phase = 'suspended';
      erase.left = this.#sectorEraseClocks();
      erase.endsAt = NEVER;
    } else if (stopsAt < erase.endsAt) {
      erase.phase = 'suspending';
      erase.left = erase.endsAt - stopsAt;
      erase.endsAt = stopsAt;
    }
  }

  #isErasing(address: number): boolean {
    const { sectors } = this.state.erase;
    return sectors !== 0 && (sectors & this.#cells.sectorBit(address)) !== 0;
  }

  /** A1 and A0 choose the autoselect code. */
  #autoselectCode(address: number): number {
    const index = (address >> this.#model.codeShift) & 3;
    if (index === 0) return MANUFACTURER_CODE;
    return index === 1 ? this.#model.deviceCode : UNPROTECTED;
  }

  #sectorEraseClocks(): number {
    let time = 0;
    for (let rest = this.state.erase.sectors; rest !== 0; rest >>= 1) {
      time += (rest & 1) * SECTOR_ERASE_TIME;
    }
    return this.#clocksIn(Math.min(time, this.#model.chipEraseTime));
  }

  #after(microseconds: number): number {
    return this.#context.clock.now + this.#clocksIn(microseconds);
  }

  #clocksIn(microseconds: number): number {
    return Math.ceil((microseconds * this.#context.clock.hertz) / 1_000_000);
  }

  #reportBusy(address: number, value: number, doing: string): void {
    this.#report(FLASH_BUSY, address, value, `is ignored, because the chip is ${doing}`);
  }

  #report(rule: DiagnosticRule, address: number, value: number, outcome: string): void {
    const { name, log } = this.#context;
    const message = () => {
      const place = `offset ${hex(this.#cells.offsetOf(address), 5)} of ${name}`;
      return `The write of ${this.#format(value)} to ${place} ${outcome}`;
    };
    log?.report(rule, message, { group: name });
  }

  #format(value: number): string {
    return hex(value, 2 * this.#model.width);
  }
}
