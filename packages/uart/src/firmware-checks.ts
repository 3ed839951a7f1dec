import {
  type Causes,
  hex,
  type Log,
  NEVER,
  type Pin,
  type Register,
  type RegisterFile,
} from '@am186/device';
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

/** This many reads of SPSTS in a row are a polling loop. Testing THRE and TEMT takes only a few. */
const POLL_LIMIT = 256;
/** Start-up code has this long to switch RXD to the port after RXIE, or to set TMODE after SPTD. */
const GRACE_PERIOD_CLOCKS = 1_000_000;

/** The parts of the port that the checks use. */
interface CheckedPort {
  readonly regs: RegisterFile;
  readonly log: Log;
  readonly causes: Causes;
  readonly txd: Pin;
  readonly rxd: Pin;
  state(): UartState;
}

/**
 * Reports firmware's mistakes with the serial port, and never changes what the port does. A call of
 * `Pin.use` is a pin-mux check: the PIO unit reports the pin if it is still a PIO.
 */
export class FirmwareChecks {
  readonly #port: CheckedPort;

  constructor(port: CheckedPort) {
    this.#port = port;
  }

  /** When the next grace period ends, or `NEVER`. */
  get deadline(): number {
    const { waitsForInputAt, strandedAt } = this.#port.state();
    return Math.min(waitsForInputAt, strandedAt);
  }

  /** True if a deferred check will report a fault unless firmware fixes it first. */
  get hasPendingReport(): boolean {
    const { waitsForInputAt, strandedAt } = this.#port.state();
    return strandedAt !== NEVER || (waitsForInputAt !== NEVER && this.#port.rxd.isCutOff);
  }

  /** True if a loop that polls SPSTS would never end, because of a fault in the set-up. */
  get wouldPollForever(): boolean {
    const { regs, rxd } = this.#port;
    // With the transmitter empty, only the receiver can change SPSTS.
    if (regs.isSet(SPSTS.TEMT)) return needsRxd(regs) && rxd.isCutOff;
    return this.#port.state().strandedAt !== NEVER;
  }

  /** Counts a read of SPSTS. Returns true if that ended a grace period early and moved `deadline`. */
  onStatusRead(): boolean {
    if (!this.wouldPollForever) return false;
    const state = this.#port.state();
    if (++state.polls < POLL_LIMIT) return false;
    state.polls = 0;
    if (this.#port.regs.isSet(SPSTS.TEMT)) {
      this.#port.rxd.use();
      return false;
    }
    this.#reportTransmitterOff();
    return true;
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
    this.#port.causes.blame('SPTD', () => {
      this.#checkDivisor();
      if (needsTxd) this.#port.txd.use();
    });
  }

  /** Call it when the receiver has sampled a frame from RXD. */
  onReceive(): void {
    this.#port.causes.blame('RMODE', () => this.#checkDivisor());
  }

  /** Runs the deferred checks whose grace period has ended. */
  runDeferred(now: number): void {
    const port = this.#port;
    if (now >= port.state().waitsForInputAt) {
      port.state().waitsForInputAt = NEVER;
      port.causes.blame('RXIE', () => port.rxd.use());
    }
    if (now >= port.state().strandedAt) this.#reportTransmitterOff();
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
      state.strandedAt = NEVER;
    }
    if (needsRxd(regs)) causes.note('RMODE');
    if (!needsRxd(regs) || !regs.isSet(SPCT.RXIE)) state.waitsForInputAt = NEVER;
    else if (state.waitsForInputAt === NEVER) {
      state.waitsForInputAt = now + GRACE_PERIOD_CLOCKS;
      causes.note('RXIE');
    }
  }

  #onDataWrite(now: number): void {
    const { regs, log, causes } = this.#port;
    const state = this.#port.state();
    causes.note('SPTD');
    if (!regs.isSet(SPSTS.THRE)) {
      const message = 'SPTD was written while THRE was 0, so the byte in it is lost';
      log.report(TRANSMIT_OVERRUN, message, { register: SPTD.name });
    } else if (!state.wasTransmitterOn) {
      state.strandedAt = now + GRACE_PERIOD_CLOCKS;
    }
  }

  #checkDivisor(): void {
    if (this.#port.regs.wasWritten(SPBAUD)) return;
    const message = 'SPBAUD times a frame, but it is undefined after reset and was never written';
    this.#port.log.report(UNDEFINED_DIVISOR, message, { register: SPBAUD.name });
  }

  #reportTransmitterOff(): void {
    const { log, causes } = this.#port;
    this.#port.state().strandedAt = NEVER;
    const message = 'a byte waits in SPTD, but TMODE was never set';
    causes.blame('SPTD', () => log.report(TRANSMITTER_OFF, message, { register: SPCT.name }));
  }
}
