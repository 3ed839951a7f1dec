import { hex, type Log, type Pin, type Register, type RegisterFile } from '@am186/device';
import { DATA_WRITE, DeferredChecks, type DeferredChecksPort } from './deferred-checks.js';
import {
  READ_ONLY_REGISTER,
  RESERVED_BITS,
  TRANSMIT_OVERRUN,
  TRANSMITTER_OFF,
  UNDEFINED_DIVISOR,
} from './diagnostics.js';
import { needsRxd } from './receiver.js';
import { SPBAUD, SPCT, SPRD, SPSTS, SPTD } from './registers.js';
import type { UartState } from './state.js';

/** The parts of the port that the checks use. */
interface CheckedPort extends DeferredChecksPort {
  readonly regs: RegisterFile;
  readonly log: Log;
  readonly txd: Pin;
  state(): UartState;
}

/**
 * Reports firmware's mistakes with the serial port, and never changes what the port does. A call of
 * `Pin.use` is a pin-mux check: the PIO unit reports the pin if it is still a PIO.
 */
export class FirmwareChecks extends DeferredChecks {
  readonly #port: CheckedPort;

  constructor(port: CheckedPort) {
    super(port);
    this.#port = port;
  }

  /** Call it after the value is stored, and before the write changes SPSTS. */
  onWrite(register: Register, value: number, now: number): void {
    this.#port.state().polls = 0;
    if (register === SPCT) this.#onControlWrite(value, now);
    else if (register === SPTD) this.#onDataWrite(now);
    else if (register === SPRD) {
      const message = 'A write to SPRD does nothing';
      this.#port.log.report(READ_ONLY_REGISTER, message, { register: SPRD.name });
    }
  }

  /** Call it when the transmitter starts a frame. */
  onTransmitStart(needsTxd: boolean): void {
    // The byte may have waited in SPTD since long before the current instruction.
    this.#port.causes.blame(DATA_WRITE, () => {
      this.#checkDivisor();
      if (needsTxd) this.#port.txd.use();
    });
  }

  /** Call it when the receiver has sampled a frame from RXD. */
  onReceive(): void {
    this.#port.causes.blame('RMODE', () => this.#checkDivisor());
  }

  protected isTransmitterEmpty(): boolean {
    return this.#port.regs.isSet(SPSTS.TEMT);
  }

  protected needsRxd(): boolean {
    return needsRxd(this.#port.regs);
  }

  protected reportStoppedTransmitter(): void {
    const message = 'a byte waits in SPTD, but TMODE was never set';
    this.#port.log.report(TRANSMITTER_OFF, message, { register: SPCT.name });
  }

  #onControlWrite(value: number, now: number): void {
    const { regs, log, causes } = this.#port;
    const state = this.#port.state();
    if (value & 0xffff & ~SPCT.masks['read-write']) {
      const message = () => `SPCT was written with ${hex(value)}, which sets reserved bits`;
      log.report(RESERVED_BITS, message, { register: SPCT.name });
    }
    if (regs.isSet(SPCT.TMODE)) {
      state.wasTransmitterOn = true;
      this.setByteIsStuck(false, now);
    }
    if (needsRxd(regs)) causes.note('RMODE');
    this.setWaitsForInput(needsRxd(regs) && regs.isSet(SPCT.RXIE), now);
  }

  #onDataWrite(now: number): void {
    const { regs, log, causes } = this.#port;
    const state = this.#port.state();
    causes.note(DATA_WRITE);
    if (!regs.isSet(SPSTS.THRE)) {
      const message = 'SPTD was written while THRE was 0, so the byte in it is lost';
      log.report(TRANSMIT_OVERRUN, message, { register: SPTD.name });
    } else if (!state.wasTransmitterOn) {
      this.setByteIsStuck(true, now);
    }
  }

  #checkDivisor(): void {
    if (this.#port.regs.wasWritten(SPBAUD)) return;
    const message = 'SPBAUD times a frame, but it is undefined after reset and was never written';
    this.#port.log.report(UNDEFINED_DIVISOR, message, { register: SPBAUD.name });
  }
}
