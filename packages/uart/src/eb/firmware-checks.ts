import { type DiagnosticRule, diagnosticRule, type Log, type Register } from '@am186/device';
import { type ModeFormat, PARITY_IGNORED, RESERVED_MODE } from '../modes.js';
import type { BaudGenerator } from './baud-generator.js';
import type { EbUartRegisters } from './registers.js';
import { SMALLEST_SYNC_DIVISOR } from './sync-shifter.js';

const TRANSMIT_OVERRUN = diagnosticRule({
  code: 'transmit-overrun',
  kind: 'firmware',
  hint: 'Wait for TXE or TI before each byte.',
});
const BAD_DIVISOR = diagnosticRule({
  code: 'bad-divisor',
  kind: 'firmware',
  hint: 'Write it first: 8000h + clock / (8 × baud) - 1, or in mode 0 a divisor of 2 or more.',
});
const READ_ONLY_REGISTER = diagnosticRule({
  code: 'read-only-register',
  kind: 'firmware',
  hint: 'Write to the transmit buffer to send a byte.',
});

/** The parts of the channel that the checks use. */
interface CheckedChannel {
  readonly channel: EbUartRegisters;
  readonly format: ModeFormat;
  readonly baud: BaudGenerator;
  readonly log: Log;
}

/** Reports firmware's mistakes with the channel, and never changes what the channel does. */
export class FirmwareChecks {
  readonly #port: CheckedChannel;

  constructor(port: CheckedChannel) {
    this.#port = port;
  }

  /** Call it after the value is stored. `hadByteToSend` is from before the write. */
  onWrite(register: Register, hadByteToSend: boolean): void {
    const { CON, RBUF, TBUF } = this.#port.channel;
    if (register === CON) this.#onControlWrite();
    else if (register === TBUF) this.#onDataWrite(hadByteToSend);
    else if (register === RBUF) {
      this.#report(READ_ONLY_REGISTER, RBUF, `a write to ${RBUF.name} does nothing`);
    }
  }

  /** Call it when a transfer starts in mode 0. */
  onSyncStart(): void {
    const { baud, channel } = this.#port;
    if (baud.divisor >= SMALLEST_SYNC_DIVISOR) return;
    const message = `${channel.CMP.name} divides by ${baud.divisor}, which is too fast for mode 0`;
    this.#report(BAD_DIVISOR, channel.CMP, message);
  }

  #onControlWrite(): void {
    const { format } = this.#port;
    const { CON } = this.#port.channel;
    const selects = `${CON.name} selects mode ${format.mode}`;
    if (format.mode !== 0 && !format.isAsynchronous) {
      this.#report(RESERVED_MODE, CON, `${selects}, which is reserved and stops the channel`);
    }
    if (format.ignoresParity) {
      this.#report(PARITY_IGNORED, CON, `${selects}, which has no parity, and sets PEN`);
    }
  }

  #onDataWrite(hadByteToSend: boolean): void {
    const { CMP, TBUF } = this.#port.channel;
    if (hadByteToSend) {
      const message = `${TBUF.name} was written while it held a byte, so that byte is lost`;
      this.#report(TRANSMIT_OVERRUN, TBUF, message);
    }
    if (this.#port.baud.divisor === 0) {
      const message = `a byte waits in ${TBUF.name}, but ${CMP.name} is 0, which stops the channel`;
      this.#report(BAD_DIVISOR, CMP, message);
    }
  }

  #report(rule: DiagnosticRule, register: Register, message: string): void {
    this.#port.log.report(rule, message, { register: register.name });
  }
}
