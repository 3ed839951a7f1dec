import {
  bit,
  bits,
  Device,
  type DeviceContext,
  type DiagnosticRule,
  diagnosticRule,
  NEVER,
  type Part,
  Pin,
  type Register,
  register,
} from '@am186/device';

const TIMEOUT = register('TIMEOUT', {
  offset: 0,
  title: 'Timeout',
  width: 8,
  reset: 0,
  fields: { MS: bits(7, 0, 'Milliseconds until ALARM rises. A write starts them again') },
});

const STATUS = register('STATUS', {
  offset: 1,
  title: 'Status',
  width: 8,
  reset: 0,
  fields: { LATE: bit(0, 'The time ran out', 'write-0-to-clear') },
});

const ZERO_TIMEOUT: DiagnosticRule = diagnosticRule({
  code: 'zero-timeout',
  kind: 'firmware',
  hint: 'Write 1 to 255.',
});

/** Raises ALARM if firmware does not write TIMEOUT again in time. */
export class Supervisor extends Device<{ endsAt: number }> implements Part {
  readonly size = 2;
  readonly pins = { ALARM: new Pin() };
  readonly #alarm = this.clock.alarm(() => this.#expire());

  constructor(context: DeviceContext) {
    const registers = [TIMEOUT, STATUS];
    super(context, { name: 'supervisor', version: 1, registers, state: { endsAt: NEVER } });
    this.reset();
  }

  protected override onWrite(written: Register): void {
    if (written !== TIMEOUT) return;
    const milliseconds = this.regs.get(TIMEOUT.MS);
    if (milliseconds === 0) {
      this.log.report(ZERO_TIMEOUT, 'TIMEOUT is 0, which is ignored', { register: TIMEOUT.name });
      return;
    }
    this.state.endsAt = this.clock.now + Math.ceil((milliseconds * this.clock.hertz) / 1000);
  }

  protected override update(): void {
    this.#alarm.set(this.state.endsAt);
    this.pins.ALARM.set(this.regs.isSet(STATUS.LATE));
  }

  #expire(): void {
    this.state.endsAt = NEVER;
    this.regs.set(STATUS.LATE, true);
    this.update();
  }
}
