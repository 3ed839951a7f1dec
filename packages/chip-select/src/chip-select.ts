// The chip select unit of the Am186ER and Am188ER, after chapter 5 of AMD's user's manual.
//
// Pins: the selects are active low, and compute their levels when read. PSE is a line to the
// refresh unit, and RELEASE_MCS3 is a line from it.
//
// The unit computes a window, or address range, for each select. The bus resolves overlaps and
// inserts the wait states. The skew between the selects is left out.

import {
  type AddressDecoder,
  type AddressWindow,
  Device,
  type DeviceContext,
  type DeviceState,
  Emitter,
  NEVER,
  Pin,
  type Register,
  type Space,
  type Unsubscribe,
} from '@am186/device';
import { type Fault, faultsOf, MCS3_IS_RFSH } from './diagnostics.js';
import { LAYOUTS, type Layout, lmcsCovering, umcsCovering, windowsOf } from './layout.js';
import { LMCS, MMCS, MPCS, UMCS } from './registers.js';

/** The selects, and the lines to and from the refresh unit. Only the fine layout has PCS4. */
export type ChipSelectPins = Readonly<
  Record<
    'UCS' | 'LCS' | `MCS${0 | 1 | 2 | 3}` | `PCS${0 | 1 | 2 | 3 | 5 | 6}` | 'PSE' | 'RELEASE_MCS3',
    Pin
  > & { PCS4?: Pin }
>;

/** What differs between chips. */
export interface ChipSelectOptions {
  /**
   * `coarse`: UCS and LCS of 64K to 512K, and six PCS pins of 256 bytes. `fine`: 1K to 256K, and
   * seven PCS pins of 128 bytes, with no DA, PSE or R3. Default: `coarse`.
   */
  readonly layout?: 'coarse' | 'fine';
  /** Whether a read of a register activates its select, as a write does. Default: false. */
  readonly activatesOnRead?: boolean;
}

interface ChipSelectState {
  /** The codes of faults in their grace period. A further write may make the setting legal. */
  pendingFaults: string[];
  /** When the pending faults are reported, unless firmware has fixed them. */
  reportAt: number;
  /** The level of RELEASE_MCS3. It is saved because the refresh unit may be restored later. */
  isMcs3Released: boolean;
}

/** How long firmware may take between the two writes that move a block. Allows for an interrupt. */
const GRACE_PERIOD_CLOCKS = 10_000;

const A1 = 1 << 1;
const A2 = 1 << 2;
const NO_WINDOWS: readonly AddressWindow[] = [];

/** Maps addresses to UCS, LCS, MCS3-0 and PCS6-0, and drives their pins during bus cycles. */
export class ChipSelect extends Device<ChipSelectState> implements AddressDecoder {
  /** The selects are active low, and cost nothing until something listens. */
  readonly pins: ChipSelectPins;
  readonly #layout: Layout;
  readonly #activatesOnRead: boolean;
  readonly #selects: ReadonlyMap<string, Pin>;
  /** Replaces MCS3 in its window while refresh has that pin. It is always cut off. */
  readonly #releasedMcs3 = new Pin({ onUseWhileCutOff: () => this.#reportReleased() });
  readonly #remapped = new Emitter();
  readonly #alarm = this.clock.alarm(() => this.#reportPending());

  // Derived from the registers and the wiring.
  #windows = NO_WINDOWS;
  #faults: readonly Fault[] = [];
  #watched: readonly Pin[] = [];
  /** The mapping that `onRemap` listeners last saw, as a string to compare. */
  #lastMapping = '';

  // The last bus cycle. It keeps the windows that it began with, since it may be the write that
  // changes them. None of this is saved, because the bus reports all cycles only while `isWatched`
  // is true.
  #cycleWindows = NO_WINDOWS;
  #cycleSpace: Space = 'memory';
  #cycleAddress = 0;

  constructor(context: DeviceContext, options: ChipSelectOptions = {}) {
    const { layout: kind = 'coarse', activatesOnRead = false } = options;
    if (!Object.hasOwn(LAYOUTS, kind)) {
      throw new RangeError(`layout must be "coarse" or "fine", not "${kind}"`);
    }
    if (typeof activatesOnRead !== 'boolean') {
      throw new RangeError(`activatesOnRead must be true or false, not "${activatesOnRead}"`);
    }
    const layout = LAYOUTS[kind];
    super(context, {
      name: 'chip-select',
      version: 1,
      registers: [layout.UMCS, layout.LMCS, layout.PACS, MMCS, MPCS],
      state: { pendingFaults: [], reportAt: NEVER, isMcs3Released: false },
    });
    this.#layout = layout;
    this.#activatesOnRead = activatesOnRead;
    const selects = {
      UCS: this.#newSelect(),
      LCS: this.#newSelect(),
      MCS0: this.#newSelect(),
      MCS1: this.#newSelect(),
      MCS2: this.#newSelect(),
      MCS3: this.#newSelect(),
      PCS0: this.#newSelect(),
      PCS1: this.#newSelect(),
      PCS2: this.#newSelect(),
      PCS3: this.#newSelect(),
      ...(layout.hasPcs4 && { PCS4: this.#newSelect() }),
      PCS5: this.#newSelect(),
      PCS6: this.#newSelect(),
    };
    this.#selects = new Map(Object.entries(selects));
    this.pins = { ...selects, PSE: new Pin(), RELEASE_MCS3: new Pin() };
    this.#releasedMcs3.route('cut off');
    this.pins.RELEASE_MCS3.onEdge((high) => {
      this.state.isMcs3Released = high;
      this.update();
    });
    this.reset();
  }

  /** The active selects. It stays the same array until one of them changes. */
  get windows(): readonly AddressWindow[] {
    return this.#windows;
  }

  /** Whether anything listens to a select pin. */
  get isWatched(): boolean {
    return this.#watched.length > 0;
  }

  /** Whether PCS6 and PCS5 carry latched A2 and A1. */
  get latchesAddress(): boolean {
    return this.regs.wasWritten(MPCS) && !this.regs.isSet(MPCS.EX);
  }

  /** Whether the DA bit of a select keeps the address off the AD bus in its cycles. */
  disablesAddress(select: string): boolean {
    if (select !== 'UCS' && select !== 'LCS') return false;
    const { DA } = select === 'UCS' ? this.#layout.UMCS : this.#layout.LMCS;
    return DA !== undefined && this.regs.isSet(DA);
  }

  /** True while a fault is in its grace period, so that a run that halts still reports it. */
  get isBusy(): boolean {
    return this.state.pendingFaults.length > 0;
  }

  /**
   * Calls `listener` when `windows` or `isWatched` changes, or a window's pin is cut off or
   * connected.
   */
  onRemap(listener: () => void): Unsubscribe {
    return this.#remapped.on(listener);
  }

  /**
   * Maps UCS and LCS over memories of these sizes, with no wait states, as start-up code would. A
   * size of 0 leaves that select alone. Returns how many bytes of the lower memory LCS covers.
   */
  open(upperSize: number, lowerSize: number): number {
    if (upperSize > 0) this.write(UMCS.offset, umcsCovering(upperSize, this.#layout));
    if (lowerSize > 0) this.write(LMCS.offset, lmcsCovering(lowerSize, this.#layout));
    return Math.min(lowerSize, this.#layout.largest);
  }

  /** Asserts each select that covers `address`, and latches A1 and A2. */
  beginCycle(space: Space, address: number): void {
    this.#cycleWindows = this.#windows;
    this.#cycleSpace = space;
    this.#cycleAddress = address;
    if (this.isWatched) this.#driveWatched();
  }

  /** Releases the selects. */
  endCycle(): void {
    this.#cycleWindows = NO_WINDOWS;
    if (this.isWatched) this.#driveWatched();
  }

  /** Also ends a cycle that is under way. */
  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.#forgetCycle();
  }

  protected override onReset(): void {
    this.state.isMcs3Released = this.pins.RELEASE_MCS3.isHigh;
    this.#forgetCycle();
  }

  protected override onRead(register: Register): void {
    if (!this.#activatesOnRead || this.regs.wasWritten(register)) return;
    this.write(register.offset, this.regs.value(register));
  }

  protected override onWrite(written: Register): void {
    // `update` has not run yet, so `#faults` and `#windows` are still those from before the write.
    const known = this.#faults.map(({ message }) => message);
    const wasMpcsInUse = this.#windows.some(({ select }) => select === 'MCS0' || select === 'PCS0');

    const faults = faultsOf(this.regs, this.#layout);
    const pendingFaults = new Set(this.state.pendingFaults);
    for (const fault of faults) {
      if (known.includes(fault.message)) continue;
      // Once MPCS is in use, setting up a block takes two writes, and this may be the first.
      const isHalfDone = wasMpcsInUse && fault.registers.some((register) => register !== written);
      if (isHalfDone || fault.mayBeTransient) {
        pendingFaults.add(fault.rule.code);
        this.causes.note(fault.rule.code);
        this.state.reportAt = this.clock.now + GRACE_PERIOD_CLOCKS;
      } else {
        pendingFaults.delete(fault.rule.code);
        this.#report(fault);
      }
    }
    this.state.pendingFaults = faults
      .map(({ rule }) => rule.code)
      .filter((code) => pendingFaults.has(code));
  }

  protected override update(): void {
    const windows = windowsOf(this.regs, this.#layout).map((window) => {
      const pin = this.#selects.get(window.select);
      if (pin === undefined) return window;
      return { ...window, pin: this.#isReleased(pin) ? this.#releasedMcs3 : pin };
    });
    const isSame =
      fingerprint(windows) === fingerprint(this.#windows) &&
      windows.every(({ pin }, index) => pin === this.#windows[index].pin);
    if (!isSame) this.#windows = windows;
    this.#faults = faultsOf(this.regs, this.#layout);
    this.#alarm.set(this.state.pendingFaults.length > 0 ? this.state.reportAt : NEVER);
    const { PSE } = this.#layout.LMCS;
    this.pins.PSE.set(PSE !== undefined && this.regs.isSet(PSE));
    this.#driveWatched();
    this.#notifyIfRemapped();
  }

  #newSelect(): Pin {
    const pin: Pin = new Pin({
      update: () => this.#drive(pin),
      onRewire: () => {
        this.#watched = [...this.#selects.values()].filter(({ isWatched }) => isWatched);
        this.#notifyIfRemapped();
      },
    });
    return pin;
  }

  #isReleased(pin: Pin): boolean {
    return this.state.isMcs3Released && pin === this.pins.MCS3;
  }

  #drive(pin: Pin): void {
    if (this.#isReleased(pin)) pin.drive('floating');
    else pin.set(this.#isHigh(pin));
  }

  #isHigh(pin: Pin): boolean {
    const address = this.#cycleAddress;
    if (this.latchesAddress) {
      if (pin === this.pins.PCS5) return (address & A1) !== 0;
      if (pin === this.pins.PCS6) return (address & A2) !== 0;
    }
    for (const window of this.#cycleWindows) {
      if (window.pin !== pin) continue;
      return window.space !== this.#cycleSpace || address < window.first || address > window.last;
    }
    return true;
  }

  #driveWatched(): void {
    for (const pin of this.#watched) this.#drive(pin);
  }

  #forgetCycle(): void {
    this.#cycleAddress = 0;
    this.endCycle();
  }

  #notifyIfRemapped(): void {
    const mapping = `${this.isWatched} ${this.state.isMcs3Released} ${fingerprint(this.#windows)}`;
    if (mapping === this.#lastMapping) return;
    this.#lastMapping = mapping;
    this.#remapped.emit();
  }

  #reportPending(): void {
    const { pendingFaults } = this.state;
    this.state.pendingFaults = [];
    for (const fault of this.#faults) {
      const { code } = fault.rule;
      if (pendingFaults.includes(code)) this.causes.blame(code, () => this.#report(fault));
    }
  }

  #reportReleased(): void {
    const message = 'an access falls under MCS3, but PSRAM refresh has that pin for RFSH';
    this.log.report(MCS3_IS_RFSH, message, { register: MMCS.name, pin: 'MCS3' });
  }

  #report({ rule, message, registers }: Fault): void {
    this.log.report(rule, message, { register: registers[0].name });
  }
}

/** Equal for two lists of windows exactly if the bus would treat them alike. */
function fingerprint(windows: readonly AddressWindow[]): string {
  return JSON.stringify(windows.map((window) => ({ ...window, pin: window.pin?.isCutOff })));
}
