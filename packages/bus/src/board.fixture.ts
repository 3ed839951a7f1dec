import {
  type AddressDecoder,
  type AddressWindow,
  type BusMaster,
  bits,
  Device,
  type DeviceContext,
  DiagnosticLog,
  type DirectMemory,
  Emitter,
  type MasterBus,
  NEVER,
  type Part,
  Pin,
  type Register,
  register,
  Scheduler,
} from '@am186/device';
import { Bus, type BusCycle, type BusOptions, type MasterKind, type Place } from './index.js';

/** A select in memory with no waits that ignores ready, unless `rest` says otherwise. */
export function select(
  name: string,
  first: number,
  last: number,
  rest: Partial<AddressWindow> = {},
): AddressWindow {
  const timing = { waitStates: 0, needsReady: false };
  return { select: name, register: `${name}REG`, space: 'memory', first, last, ...timing, ...rest };
}

class FakeDecoder implements AddressDecoder {
  windows: readonly AddressWindow[] = [];
  isWatched = false;
  readonly calls: (number | 'end')[] = [];
  readonly #remaps = new Emitter();

  set(...windows: AddressWindow[]) {
    this.windows = windows;
    this.#remaps.emit();
  }
  watch(isWatched: boolean) {
    this.isWatched = isWatched;
    this.#remaps.emit();
  }
  onRemap(listener: () => void) {
    return this.#remaps.on(listener);
  }
  beginCycle(_space: string, address: number) {
    this.calls.push(address);
  }
  endCycle() {
    this.calls.push('end');
  }
}

/**
 * A part that stores bytes and records each `read` and `write`. Given an access, it has a `memory`.
 */
export class FakePart implements Part {
  readonly registers = [];
  readonly pins = {};
  readonly size: number;
  readonly calls: string[] = [];
  readonly memory?: Omit<DirectMemory, 'access'> & { access: DirectMemory['access'] };
  onAccess = () => {};
  readonly #changes = new Emitter();

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    access?: DirectMemory['access'],
  ) {
    this.size = bytes.length;
    if (access) this.memory = { bytes, access, onAccessChange: (l) => this.#changes.on(l) };
  }

  setAccess(access: DirectMemory['access']) {
    if (this.memory) this.memory.access = access;
    this.#changes.emit();
  }
  read(offset: number) {
    this.calls.push(`read ${offset}`);
    this.onAccess();
    return this.peek(offset);
  }
  write(offset: number, value: number) {
    this.calls.push(`write ${offset} ${value.toString(16)}`);
    this.onAccess();
    if (this.memory?.access !== 'read-only') this.bytes[offset] = value;
  }
  peek(offset: number) {
    return this.memory?.access === 'none' ? 0x80 : this.bytes[offset];
  }
  reset() {}
  save() {
    return { version: 1 };
  }
  restore() {}
}

/** Requests the bus at each time in `requests`, and records when it is granted. */
class FakeMaster implements BusMaster {
  requests: number[] = [];
  grants: number[] = [];
  readonly #changes = new Emitter();

  constructor(public onGrant: (bus: MasterBus) => void) {}

  get requestAt() {
    return this.requests[0] ?? NEVER;
  }
  request(...times: number[]) {
    this.requests = times;
    this.#changes.emit();
  }
  onRequestChange(listener: () => void) {
    return this.#changes.on(listener);
  }
  useBus(bus: MasterBus) {
    this.requests.shift();
    this.grants.push(bus.end);
    this.onGrant(bus);
  }
}

export function word(name: string, offset: number, mode?: string, isReadOnly = false): Register {
  const fields = { VALUE: bits(15, 0, 'A value', isReadOnly ? 'read-only' : 'read-write') };
  return register(name, { offset, title: name, reset: 0, mode, fields });
}

/** A unit with simple registers, by default DATA at 50h. It records the clock of each access. */
export class FakeUnit extends Device {
  readonly pins = {};
  readonly accessTimes: number[] = [];

  constructor(context: DeviceContext, registers = [word('DATA', 0x50)]) {
    super(context, { name: 'unit', version: 1, registers, state: {} });
  }
  protected override onRead() {
    this.accessTimes.push(this.clock.now);
  }
  protected override onWrite() {
    this.accessTimes.push(this.clock.now);
  }
}

/** A board with zero-wait RAM at 0, a DMA master that uses 8 clocks, and a refresh that uses 4. */
export function withMasters(width: 8 | 16 = 16) {
  const board = new Board({ width });
  const ports = select('PCS0', 0, 0xff, { space: 'io', waitStates: 2, needsReady: true });
  board.decoder.set(select('LCS', 0, 0x1ff), ports);
  const ram = board.add('ram', 0x200, { select: 'LCS' }, 'read-write');
  const port = board.add('port', 2, { select: 'PCS0' });
  const dma = board.addMaster('dma', (bus) => bus.write('memory', 1, 1, bus.read('memory', 0, 1)));
  const refresh = board.addMaster('refresh', (bus) => bus.refresh(1));
  return { board, ram, port, dma, refresh, cpu: board.cpu, clock: board.clock, ...board.bus.pins };
}

/** A bus with one decoder and one unit, and a pin that drives ARDY. */
export class Board {
  readonly clock = new Scheduler();
  readonly decoder = new FakeDecoder();
  readonly ardy = new Pin();
  readonly unit = new FakeUnit({ clock: this.clock });
  /** Every diagnostic counts as coming from a new place. */
  readonly log = new DiagnosticLog({ locate: () => ({ cs: 0, ip: this.log.entries.length }) });
  readonly bus: Bus;

  constructor(options: BusOptions = {}) {
    this.bus = new Bus({ clock: this.clock, log: this.log }, options);
    this.bus.addDecoder(this.decoder);
    this.bus.addUnit(this.unit);
    this.ardy.connect(this.bus.pins.ARDY);
  }

  get cpu() {
    return this.bus.processor;
  }
  get codes() {
    return this.log.entries.map(({ code }) => code);
  }
  get messages() {
    return this.log.entries.map(({ message }) => message);
  }

  add(name: string, size: number, place: Place, access?: DirectMemory['access']) {
    const part = new FakePart(name, this.bus.pool.allocate(size), access);
    this.bus.attach(part, place);
    return part;
  }

  addMaster(kind: MasterKind, onGrant: (bus: MasterBus) => void) {
    const master = new FakeMaster(onGrant);
    this.bus.addMaster(master, kind);
    return master;
  }

  /**
   * Restores the clock and the bus from another board. `setPins` runs with pin listeners off too.
   */
  restoreFrom(other: Board, setPins = () => {}) {
    this.clock.restart(other.clock.now);
    Pin.quietly(() => {
      this.bus.restore(other.bus.save());
      setPins();
    });
  }

  /** Makes a part pull ARDY low for `clocks` from each access. */
  slow(part: FakePart, clocks: number) {
    const alarm = this.clock.alarm(() => this.ardy.drive('floating'));
    part.onAccess = () => {
      this.ardy.drive('low');
      alarm.set(this.clock.now + clocks);
    };
  }

  /** An instruction that touches no device: it runs ahead, and the clock then catches up. */
  runInstruction(end: number, isHalted = false) {
    this.cpu.acquire();
    this.cpu.release(end, isHalted);
    this.clock.advanceTo(end);
  }

  record() {
    const cycles: BusCycle[] = [];
    this.bus.observe((cycle) => cycles.push(cycle));
    return cycles;
  }
}
