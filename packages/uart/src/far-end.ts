import {
  ByteFeeder,
  type ByteFeederSpec,
  type ByteFeederState,
  type Frame,
  type FrameFormat,
} from '@am186/device/serial';

/** The far end's part of the saved state. */
export interface FarEndState extends ByteFeederState {
  /**
   * The receiver was disabled or reconfigured before the first queued byte arrived. That byte is
   * sent again only once RDR is clear, so that it cannot cause an overrun.
   */
  isHeld: boolean;
}

interface FarEndSpec extends ByteFeederSpec {
  state(): FarEndState;
}

/**
 * The sender at the far end of RXD, for the bytes given to `Uart.receive`. It sends a byte again if
 * firmware disables or reconfigures the receiver first, so that start-up code loses no input.
 */
export class FarEnd extends ByteFeeder {
  readonly #spec: FarEndSpec;

  constructor(spec: FarEndSpec) {
    super(spec);
    this.#spec = spec;
  }

  /** Aborts a frame that the port would miss or misread, and holds its byte back. */
  holdIfDisturbed(isPortListening: boolean): void {
    const state = this.#spec.state();
    if (!isPortListening && this.hasBytes) state.isHeld = true;
    if (!this.isSending) return;
    if (isPortListening && hasFormat(state.frame, this.#spec.format)) return;
    if (this.abort()) state.isHeld = true;
  }

  /** Starts the next byte, unless it is held and would overrun. The line must be idle. */
  startNext(now: number, wouldOverrun: boolean): void {
    const state = this.#spec.state();
    if (!this.hasBytes || (state.isHeld && wouldOverrun)) return;
    this.start(now);
    state.isHeld = false;
  }
}

function hasFormat(frame: Frame, format: FrameFormat): boolean {
  return (
    frame.bitClocks === format.bitClocks &&
    frame.dataBits === format.dataBits &&
    frame.parity === format.parity &&
    frame.stopBits === format.stopBits
  );
}
