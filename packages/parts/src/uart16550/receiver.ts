import { NEVER } from '@am186/device';
import {
  beginFrame,
  dataOf,
  type Frame,
  firstStopBit,
  hasParityError,
  isBitHigh,
  isUnderWay,
  NO_FRAME,
  Receiver,
  type ReceiverState,
} from '@am186/device/serial';
import { isClocked } from './format.js';
import type { Character } from './receive-queue.js';
import { LSR } from './registers.js';

/** The receiver's part of the saved state. */
export interface ResynchronizingState extends ReceiverState {
  /** The line has been low ever since the frame began. */
  mayBeBreak: boolean;
}

/** The receiver after reset. */
export const IDLE_RECEIVER: Readonly<ResynchronizingState> = {
  frame: NO_FRAME,
  isLineHigh: true,
  mayBeBreak: false,
};

type CharacterListener = (character: Character, now: number) => void;

/**
 * The 16550's receive shift register. After a framing error it resynchronizes, by treating the low
 * stop bit as the next start bit. A break is a frame during which the line never rises.
 */
export class ResynchronizingReceiver extends Receiver<ResynchronizingState> {
  readonly #format: Frame;
  readonly #onCharacter: CharacterListener;

  constructor(format: Frame, state: () => ResynchronizingState, onCharacter: CharacterListener) {
    super(state);
    this.#format = format;
    this.#onCharacter = onCharacter;
  }

  protected isSampling(): boolean {
    return isUnderWay(this.state().frame);
  }

  protected mayBeBreak(): boolean {
    return this.state().mayBeBreak;
  }

  protected onEdge(now: number, isStartBit: boolean): void {
    if (isStartBit) this.#startFrame(now);
    else if (this.isSampling()) this.state().mayBeBreak = false;
  }

  protected onDeadline(now: number): boolean {
    const { frame, isLineHigh, mayBeBreak: isBreak } = this.state();
    frame.start = NEVER;
    const lacksStop = !isBitHigh(frame, firstStopBit(frame));
    const errors =
      LSR.BI.encode(+isBreak) | LSR.FE.encode(+lacksStop) | LSR.PE.encode(+hasParityError(frame));
    this.#onCharacter({ byte: dataOf(frame), errors, isFed: false }, now);
    if (!isBreak && !isLineHigh) this.#startFrame(now - this.#format.bitClocks / 2);
    return true;
  }

  #startFrame(start: number): void {
    if (!isClocked(this.#format)) return;
    const state = this.state();
    beginFrame(state.frame, this.#format, start);
    state.mayBeBreak = true;
  }
}
