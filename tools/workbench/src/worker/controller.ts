import { type CodeLocation, type Drive, formatLocation } from '@am186/device';
import { parseEntry } from '@am186/images';
import { launch, readSymbolFiles, type Setup } from '@am186/launch';
import { Button } from '@am186/parts';
import { BOARDS, CHIPS, type Machine } from '@am186/system';
import type { Choices, Focus, Frame, LoadForm, Motion, NamedFile } from '../protocol.js';
import { FileStore, kindOf, setupWith } from './file-store.js';
import { ListedChips } from './listed-chips.js';
import { Session } from './session.js';

const FIRST_PINS = ['TXD', 'RXD', 'TXD0', 'RXD0'];
const BUILT_IN_BOARDS = BOARDS.map(({ name }) => name);

/** A setup, and the files that it names. */
interface Plan {
  readonly setup: Setup;
  readonly store: FileStore;
}

/** The worker's API for the page. A bad request throws an error whose message is for the user. */
export class Controller {
  readonly #chips = new ListedChips();
  #session: Session | undefined;
  #serial = 0;
  #plan: Plan = { setup: { images: [] }, store: new FileStore() };
  /**
   * The current plan, or a later one whose images were refused, which the load form can still fix.
   */
  #attempt: Plan = this.#plan;

  /**
   * `open`, `drop`, `choose` and `load` return notes on the files. If they throw, the current
   * machine is unchanged.
   */
  async open(
    setup: Setup,
    files: readonly NamedFile[],
    chips: readonly NamedFile[] = [],
  ): Promise<string[]> {
    for (const chip of chips) await this.#chips.add(chip);
    this.#attempt = { setup, store: new FileStore().with(files) };
    return this.#launch(this.#attempt);
  }

  async drop(dropped: readonly NamedFile[]): Promise<string[]> {
    const { setup, store } = this.#plan;
    const files = dropped.map(({ name, bytes }) => ({ name: store.pathOf(name), bytes }));
    const plan = { setup: setupWith(setup, store, files), store: store.with(files) };
    const kinds = files.map(kindOf);
    if (kinds.includes('image')) this.#attempt = plan;
    if (kinds.some((kind) => kind !== 'symbols')) return this.#launch(plan);
    const session = this.#current;
    const notes: string[] = [];
    session.symbols = readSymbolFiles(plan.store, plan.setup.symbols, session.placement, {
      images: plan.setup.images,
      onNote: (note) => notes.push(note),
    });
    this.#keep(plan);
    return notes;
  }

  /** Changes the chip or the board. A snapshot holds its own, so any snapshot is dropped. */
  choose(choice: Pick<Setup, 'chip' | 'board'>): Promise<string[]> {
    const { setup, store } = this.#plan;
    const symbols = setup.restore === undefined ? setup.symbols : undefined;
    return this.#launch({ setup: { ...setup, ...choice, symbols, restore: undefined }, store });
  }

  async load({ images, entry, swapBytes }: LoadForm): Promise<string[]> {
    const { setup, store } = this.#attempt;
    const typed = {
      images: store.split(images),
      entry: entry.trim() === '' ? undefined : parseEntry(entry),
    };
    this.#attempt = { setup: { ...setup, ...typed, swapBytes, restore: undefined }, store };
    return this.#launch(this.#attempt);
  }

  getFrame(focus: Focus): Frame {
    return { serial: this.#serial, choices: this.#choices(), ...this.#current.getFrame(focus) };
  }

  move(motion: Motion): void {
    this.#current.move(motion);
  }

  pause(): void {
    this.#current.runner.pause();
  }

  reset(): void {
    this.#current.reset();
  }

  setRealTime(isRealTime: boolean): void {
    this.#current.runner.isRealTime = isRealTime;
  }

  type(data: string): void {
    this.#current.target.send(data);
  }

  toggleBreakpoint(address: number): void {
    this.#current.toggleBreakpoint(address);
  }

  locate(text: string): CodeLocation {
    return this.#current.locate(text);
  }

  /** Bits outside `mask` stay as they are. */
  setRegister(name: string, value: number, mask = 0xffff): void {
    this.#current.target.change(({ cpu }) => {
      const register = cpu.registers.find((other) => other.name === name);
      if (register === undefined) return;
      cpu.write(register.offset, (cpu.peek(register.offset) & ~mask) | (value & mask));
    });
  }

  writeMemory(address: number, value: number): void {
    this.#current.target.writeMemory(address, [value]);
  }

  setPin(name: string, drive: Drive): void {
    this.#current.target.change((machine) => machine.setPin(name, drive));
  }

  setButton(name: string, isPressed: boolean): void {
    this.#current.target.change((machine) => {
      const button = machine.device(name);
      if (button instanceof Button) button[isPressed ? 'press' : 'release']();
    });
  }

  showPins(names: readonly string[]): void {
    this.#current.analyser.show(names);
  }

  showPin(name: string, isShown: boolean): void {
    const others = this.#current.analyser.shown.filter((other) => other !== name);
    this.showPins(isShown ? [...others, name] : others);
  }

  findEdge(seconds: number, way: -1 | 1): number | undefined {
    return this.#current.analyser.findEdge(seconds, way);
  }

  explain(): string[] {
    const { target, symbols } = this.#current;
    return target.explain({ symbols });
  }

  async saveSnapshot(): Promise<Uint8Array> {
    const snapshot = this.#current.machine.save();
    return (await import('@am186/system/snapshot-file')).encodeSnapshot(snapshot);
  }

  saveVcd(): string {
    return this.#current.analyser.toVcd();
  }

  get #current(): Session {
    if (this.#session === undefined) throw new Error('no machine has been opened');
    return this.#session;
  }

  async #launch(plan: Plan): Promise<string[]> {
    const { importChip, definitions: ownChips } = this.#chips;
    const { exists, read } = plan.store;
    const launched = await launch(plan.setup, { exists, read, importChip }, { ownChips });
    launched.start();
    const session = new Session(launched);
    const old = this.#session;
    old?.runner.close();
    session.runner.isRealTime = old?.runner.isRealTime ?? true;
    session.analyser.show(old?.analyser.shown ?? []);
    // Another chip may have none of the pins that were shown.
    if (session.analyser.shown.length === 0) session.analyser.show(FIRST_PINS);
    if (`${plan.setup.images}` === `${this.#plan.setup.images}`) {
      for (const address of old?.breakpoints.keys() ?? []) session.toggleBreakpoint(address);
    }
    this.#session = session;
    this.#serial++;
    this.#keep({ ...plan, setup: withHardwareOf(launched.machine, plan.setup) });
    session.move('run');
    const persistent = launched.boardFile?.persistentParts(launched.machine) ?? [];
    const warnings = persistent.map(
      ({ name, file }) => `${name}: a page neither reads nor writes ${file}`,
    );
    return [...launched.notes, ...warnings];
  }

  #keep({ setup, store }: Plan): void {
    this.#attempt = this.#plan = { setup, store: store.keepingFor(setup) };
  }

  #choices(): Choices {
    const { images, restore, board } = this.#plan.setup;
    const { names } = this.#current.machine;
    const { setup } = this.#attempt;
    const shown = this.#plan.store.exists(board ?? '') ? (board ?? '') : names.board;
    return {
      title: restore ?? (images.join(', ') || 'the monitor'),
      chip: names.chip,
      chips: [...new Set([...CHIPS, ...this.#chips.definitions].map(({ name }) => name))],
      board: shown,
      boards: [...new Set([...BUILT_IN_BOARDS, shown])],
      form: {
        images: setup.images.join(', '),
        entry: setup.entry ? formatLocation(setup.entry) : '',
        swapBytes: setup.swapBytes ?? false,
      },
    };
  }
}

/** A snapshot's chip and built-in board stay chosen for what is opened after it. */
function withHardwareOf({ names }: Machine, setup: Setup): Setup {
  if (setup.restore === undefined) return setup;
  const board = setup.board ?? BUILT_IN_BOARDS.find((name) => name === names.board);
  return { ...setup, chip: names.chip, board };
}
