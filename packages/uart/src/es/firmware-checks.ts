import {
  type DiagnosticRule,
  diagnosticRule,
  type Log,
  type Pin,
  type Register,
  type RegisterFile,
} from '@am186/device';
import { isUnderWay } from '@am186/device/serial';
import { DATA_WRITE, DeferredChecks, type DeferredChecksPort } from '../deferred-checks.js';
import { type ModeFormat, PARITY_IGNORED, RESERVED_MODE } from '../modes.js';
import type { EsUartRegisters } from './registers.js';
import type { EsUartState } from './state.js';

const RESERVED_DMA_CODE = 3;

const TRANSMIT_OVERRUN = diagnosticRule({
  code: 'transmit-overrun',
  kind: 'firmware',
  hint: 'Set TMODE, and wait for THRE before each byte.',
});
const TRANSMITTER_OFF = diagnosticRule({
  code: 'transmitter-off',
  kind: 'firmware',
  hint: 'Set TMODE, which is bit 6; the Am186EM and Am186ER lay this register out differently.',
});
const BAD_DIVISOR = diagnosticRule({
  code: 'bad-divisor',
  kind: 'firmware',
  hint: 'Write the divisor first: clock / (16 × baud).',
});
const RESERVED_DMA = diagnosticRule({
  code: 'reserved-mode',
  kind: 'firmware',
  hint: 'Use 1 or 2 for DMA in both directions, 4 to 7 for one direction, or 0 for none.',
});
const READ_ONLY_REGISTER = diagnosticRule({
  code: 'read-only-register',
  kind: 'firmware',
  hint: 'Write to the transmit register to send a byte; read the receive register to clear RDR.',
});

/** The parts of the port that the checks use. */
interface CheckedPort extends DeferredChecksPort {
  readonly sp: EsUartRegisters;
  readonly regs: RegisterFile;
  readonly format: ModeFormat;
  readonly log: Log;
  readonly txd: Pin;
  state(): EsUartState;
}

/** Reports firmware's mistakes with the port, and never changes what the port does. */
export class FirmwareChecks extends DeferredChecks {
  readonly #port: CheckedPort;

  constructor(port: CheckedPort) {
    super(port);
    this.#port = port;
  }

  /** Call it after the value is stored. `isOverrun` says that it replaced a byte that waited. */
  onWrite(register: Register, isOverrun: boolean, now: number): void {
    const { sp, causes, format } = this.#port;
    const state = this.#port.state();
    const { name } = register;
    state.polls = 0;
    if (register === sp.CT) this.#onControlWrite(now);
    if (register === sp.TD) causes.note(DATA_WRITE);
    if (register === sp.RD) {
      this.#report(READ_ONLY_REGISTER, register, `a write to ${name} does nothing`);
    }
    if (isOverrun) {
      const message = `${name} was written while it held a byte, so that byte is lost`;
      this.#report(TRANSMIT_OVERRUN, register, message);
    }
    const isStopped = !state.wasTransmitterOn || format.bitClocks === 0;
    this.setByteIsStuck(state.hasByteToSend && isStopped, now);
  }

  /** Call it when a frame starts, so that a multiplexer can report that TXD is still a PIO. */
  onTransmitStart(): void {
    const { sp, regs, causes, txd } = this.#port;
    if (!regs.isSet(sp.CT.BRK)) causes.blame(DATA_WRITE, () => txd.use());
  }

  protected isTransmitterEmpty(): boolean {
    const { hasByteToSend, shifter } = this.#port.state();
    return !hasByteToSend && !isUnderWay(shifter);
  }

  protected needsRxd(): boolean {
    return this.#port.regs.isSet(this.#port.sp.CT.RMODE);
  }

  protected reportStoppedTransmitter(): void {
    const { CT, TD, BAUD } = this.#port.sp;
    const waits = `a byte waits in ${TD.name}`;
    if (this.#port.state().wasTransmitterOn) {
      this.#report(BAD_DIVISOR, BAUD, `${waits}, but ${BAUD.name} is 0, which stops the port`);
    } else this.#report(TRANSMITTER_OFF, CT, `${waits}, but TMODE was never set`);
  }

  #onControlWrite(now: number): void {
    const { regs, format } = this.#port;
    const { CT } = this.#port.sp;
    const selects = `${CT.name} selects mode ${format.mode}`;
    if (!format.isAsynchronous && (regs.isSet(CT.TMODE) || regs.isSet(CT.RMODE))) {
      this.#report(RESERVED_MODE, CT, `${selects}, which is reserved and stops the port`);
    }
    if (format.ignoresParity) {
      this.#report(PARITY_IGNORED, CT, `${selects}, which has no parity, and sets PE`);
    }
    const dma = regs.get(CT.DMA);
    if (dma === RESERVED_DMA_CODE) {
      this.#report(RESERVED_DMA, CT, `${CT.name} selects DMA code ${dma}, which is reserved`);
    }
    this.setWaitsForInput(this.needsRxd() && regs.isSet(CT.RXIE), now);
  }

  #report(rule: DiagnosticRule, register: Register, message: string): void {
    this.#port.log.report(rule, message, { register: register.name });
  }
}
