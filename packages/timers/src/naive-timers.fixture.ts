// The timers stepped one clock at a time, sharing no code with the model that it checks.

const EN = 0x8000;
const INH = 0x4000;
const INT = 0x2000;
const RIU = 0x1000;
const MC = 0x20;
const RTG = 0x10;
const P = 8;
const EXT = 4;
const ALT = 2;
const CONT = 1;

class NaiveTimer {
  /** Count, maximum A, maximum B and control. */
  readonly words = [0, 0, 0, 0];
  isInputHigh = true;
  hasEdge = false;
  isTriggered = false;
  dipsNext = false;
  dips = false;
  /** RIU as it was a clock ago. Clearing ALT clears this at once. */
  showsB = false;

  get isOutputHigh(): boolean {
    return !this.dips && !this.showsB;
  }

  has(mask: number): boolean {
    return (this.words[3] & mask) !== 0;
  }

  setInput(high: boolean): void {
    if (high && !this.isInputHigh && this.has(EN)) {
      if (this.has(EXT)) this.hasEdge = true;
      else if (this.has(RTG)) {
        this.isTriggered = true;
        this.words[0] = 0;
      }
    }
    this.isInputHigh = high;
  }

  setControl(value: number): void {
    const kept = (value & INH ? 0 : EN) | (value & ALT ? RIU : 0);
    if (this.has(RIU) && !(value & ALT)) this.showsB = false;
    this.words[3] = (this.words[3] & kept) | (value & ~kept & ~INH & ~RIU);
    if ((this.words[3] & (EN | RTG | EXT)) !== (EN | RTG)) this.isTriggered = false;
  }

  /** One tick of the divide-by-four. Says whether a maximum was reached. */
  tick(isPrescalerAtMaximum: boolean): boolean {
    const { words } = this;
    const isOpen = this.has(RTG) ? this.isTriggered : this.isInputHigh;
    const counts = this.has(EXT) ? this.hasEdge : isOpen && (isPrescalerAtMaximum || !this.has(P));
    this.hasEdge = false;
    if (!counts || !this.has(EN)) return false;
    words[0] = (words[0] + 1) & 0xffff;
    if (words[0] !== words[this.has(RIU) ? 2 : 1]) return false;
    words[0] = 0;
    words[3] |= MC;
    if (this.has(ALT)) words[3] ^= RIU;
    this.dipsNext = !this.has(ALT) || this.has(RIU);
    if (!this.has(CONT) && !this.has(RIU)) {
      words[3] &= ~EN;
      this.isTriggered = false;
    }
    return true;
  }
}

export class NaiveTimers {
  readonly timers: NaiveTimer[] = [new NaiveTimer(), new NaiveTimer(), new NaiveTimer()];
  /** The clocks at which each line rose. */
  readonly rises: Record<string, number[]> = {
    IRQ0: [],
    IRQ1: [],
    IRQ2: [],
    T2_MAX: [],
    WDT: [],
    TMROUT0: [],
    TMROUT1: [],
  };
  readonly #wasHigh = [true, true];
  readonly #isChained: boolean;
  #now = 0;

  /** `isChained` wires TMROUT0 to TMRIN1. */
  constructor(isChained: boolean) {
    this.#isChained = isChained;
  }

  read(offset: number): number {
    return this.timers[(offset - 0x50) >> 3].words[(offset & 7) >> 1];
  }

  write(offset: number, value: number): void {
    const timer = this.timers[(offset - 0x50) >> 3];
    if ((offset & 7) === 6) timer.setControl(value & (offset === 0x66 ? 0xe021 : 0xe03f));
    else timer.words[(offset & 7) >> 1] = value;
    this.#driveOutputs();
  }

  step(): void {
    for (const timer of this.timers) {
      [timer.dips, timer.dipsNext] = [timer.dipsNext, false];
      timer.showsB = timer.has(RIU);
    }
    if (++this.#now % 4 === 0) {
      const prescaler = this.timers[2].tick(false);
      if (prescaler) this.rises.T2_MAX.push(this.#now);
      for (const [n, timer] of this.timers.entries()) {
        const reached = n === 2 ? prescaler : timer.tick(prescaler);
        if (reached && timer.has(INT)) this.rises[`IRQ${n}`].push(this.#now);
      }
    }
    this.#driveOutputs();
  }

  #driveOutputs(): void {
    for (const n of [0, 1]) {
      const high = this.timers[n].isOutputHigh;
      if (high && !this.#wasHigh[n]) {
        this.rises[`TMROUT${n}`].push(this.#now);
        if (n === 1) this.rises.WDT.push(this.#now);
      }
      this.#wasHigh[n] = high;
    }
    if (this.#isChained) this.timers[1].setInput(this.#wasHigh[0]);
  }
}
