/** A frame's shape, taken from SPCT and SPBAUD as it starts. */
interface Shape {
  bitClocks: number;
  dataBits: number;
  parity: 'none' | 'odd' | 'even';
  frameClocks: number;
}

/** The README's rules, one clock at a time. It shares no code with the real model. */
export class NaiveUart {
  readonly sent: number[] = [];
  data = 0;
  #control = 0;
  #divisor = 0;
  #flags = 0;
  #holding: number | undefined;
  #out: { shape: Shape; byte: number; bits: number[]; age: number; isOnPin: boolean } | undefined;
  #in: { shape: Shape; bits: number[]; age: number; hasRisen: boolean } | undefined;
  #lowClocksLeft: number | undefined;
  #rxd = 1;
  #line = 1;

  get status(): number {
    const isEmpty = this.#holding === undefined;
    return (isEmpty && !this.#out ? 0x40 : 0) | (isEmpty ? 0x20 : 0) | this.#flags;
  }

  get txd(): number {
    return this.#has(0x200) ? 1 : this.#output;
  }

  get irq(): boolean {
    return (
      (this.#has(0x804) && this.#holding === undefined) ||
      (this.#has(0x401) && (this.#flags & 0x10) !== 0) ||
      (this.#has(0x003) && (this.#flags & 0x0f) !== 0)
    );
  }

  write(name: string, value: number): void {
    if (name === 'SPCT') this.#control = value;
    if (name === 'SPSTS') this.#flags &= value | 0x10;
    if (name === 'SPTD') this.#holding = value & 0xff;
    if (name === 'SPBAUD') this.#divisor = value;
    this.#react();
  }

  readData(): number {
    this.#flags &= ~0x10;
    return this.data;
  }

  setRxd(level: number): void {
    this.#rxd = level;
    this.#react();
  }

  tick(): void {
    this.#sampleLine();
    const out = this.#out;
    if (out && ++out.age === out.shape.frameClocks) {
      if (out.isOnPin) this.sent.push(out.byte);
      this.#out = undefined;
    }
    this.#react();
  }

  get #output(): number {
    if (this.#has(0x100)) return +this.#has(0x80);
    return this.#out?.bits[Math.floor(this.#out.age / this.#out.shape.bitClocks)] ?? 1;
  }

  #has(bits: number): boolean {
    return (this.#control & bits) === bits;
  }

  #shape(): Shape {
    const bitClocks = 32 * (this.#divisor + 1);
    const dataBits = this.#has(0x10) ? 8 : 7;
    const parity = this.#has(0x60) ? 'even' : this.#has(0x40) ? 'odd' : 'none';
    const bits = 1 + dataBits + (parity === 'none' ? 0 : 1) + (this.#has(0x08) ? 2 : 1);
    return { bitClocks, dataBits, parity, frameClocks: bits * bitClocks };
  }

  #react(): void {
    if (!this.#out && this.#holding !== undefined && this.#has(0x04)) {
      const shape = this.#shape();
      const byte = this.#holding % 2 ** shape.dataBits;
      const bits = Array.from({ length: shape.dataBits }, (_, bit) => (byte >> bit) & 1);
      if (shape.parity !== 'none') bits.push((ones(bits) + +(shape.parity === 'odd')) % 2);
      this.#out = { shape, byte, bits: [0, ...bits], age: 0, isOnPin: true };
      this.#holding = undefined;
    }
    if (this.#out && this.#control & 0x300) this.#out.isOnPin = false;

    const previous = this.#line;
    this.#line = this.#has(0x200) ? this.#output : this.#rxd;
    if (!this.#has(0x01)) {
      this.#in = undefined;
      this.#lowClocksLeft = undefined;
    } else if (this.#line < previous) {
      this.#in ??= { shape: this.#shape(), bits: [], age: 0, hasRisen: false };
      this.#lowClocksLeft = this.#in.shape.frameClocks;
    } else if (this.#line > previous) {
      this.#lowClocksLeft = undefined;
      if (this.#in) this.#in.hasRisen ||= this.#in.age > 0;
      this.#finishFrame();
    }
  }

  #sampleLine(): void {
    if (this.#lowClocksLeft !== undefined && --this.#lowClocksLeft === 0) {
      this.#lowClocksLeft = undefined;
      this.#in = undefined;
      this.#deliver(0, 0x0c);
    }
    const frame = this.#in;
    if (!frame || ++frame.age % frame.shape.bitClocks !== frame.shape.bitClocks / 2) return;
    frame.bits.push(this.#line);
    if (frame.bits[0] === 1) this.#in = undefined;
    this.#finishFrame();
  }

  #finishFrame(): void {
    if (!this.#in?.hasRisen) return;
    const { shape, bits } = this.#in;
    const stop = 1 + shape.dataBits + (shape.parity === 'none' ? 0 : 1);
    if (bits.length <= stop) return;
    const byte = bits.slice(1, 1 + shape.dataBits).reduce((sum, bit, i) => sum + (bit << i), 0);
    const found = ones(bits.slice(1, stop)) % 2 ? 'odd' : 'even';
    const isParityWrong = shape.parity !== 'none' && shape.parity !== found;
    this.#deliver(byte, (bits[stop] ? 0 : 0x04) | (isParityWrong ? 0x02 : 0));
    this.#in = undefined;
  }

  #deliver(byte: number, errors: number): void {
    this.#flags |= 0x10 | errors | (this.#flags & 0x10 ? 0x01 : 0);
    this.data = byte;
  }
}

function ones(bits: readonly number[]): number {
  return bits.filter(Boolean).length;
}
