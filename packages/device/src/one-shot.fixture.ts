import {
  type Alarm,
  bit,
  bits,
  Device,
  type DeviceContext,
  diagnosticRule,
  NEVER,
  Pin,
  type Register,
  type RegisterWith,
  register,
} from './index.js';

const WIDTH: RegisterWith<'CLOCKS'> = register('WIDTH', {
  offset: 0,
  title: 'Pulse width',
  reset: 10,
  fields: { CLOCKS: bits(7, 0, 'Clocks in a pulse') },
});
const CTL: RegisterWith<'DONE' | 'GO'> = register('CTL', {
  offset: 2,
  title: 'Control',
  reset: 0,
  fields: {
    DONE: bit(1, 'A pulse has ended; a read clears it', 'read-only'),
    GO: bit(0, 'Start a pulse', 'write-only'),
  },
});

/** A small, correct device: GO, or a rise on TRIG, holds OUT high for WIDTH clocks. */
export class OneShot extends Device<{ endsAt: number }> {
  readonly pins: { readonly TRIG: Pin; readonly OUT: Pin } = { TRIG: new Pin(), OUT: new Pin() };
  protected readonly alarm: Alarm = this.clock.alarm(() => this.update());

  constructor(context: DeviceContext) {
    super(context, {
      name: 'one-shot',
      version: 1,
      registers: [WIDTH, CTL],
      state: { endsAt: NEVER },
    });
    this.pins.TRIG.onRise(() => this.#start());
    this.reset();
  }

  protected override onWrite(register: Register, value: number): void {
    if (register === CTL && CTL.GO.of(value)) this.#start();
  }

  protected override onRead(register: Register): void {
    if (register === CTL) this.regs.set(CTL.DONE, false);
  }

  protected override update(): void {
    if (this.state.endsAt <= this.clock.now) {
      this.state.endsAt = NEVER;
      this.regs.set(CTL.DONE, true);
    }
    this.pins.OUT.set(this.state.endsAt !== NEVER);
    this.alarm.set(this.state.endsAt);
  }

  #start(): void {
    const width = this.regs.get(WIDTH.CLOCKS);
    if (width === 0) {
      this.log.report(
        diagnosticRule({ code: 'no-width', kind: 'firmware', hint: 'Set WIDTH.' }),
        'WIDTH is 0',
      );
    }
    this.state.endsAt = this.clock.now + width;
    this.update();
  }
}
