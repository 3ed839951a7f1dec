import { NEVER } from '@am186/device';
import { type Frame, lengthOf } from '@am186/device/serial';
import { isClocked } from './format.js';
import { LSR } from './registers.js';

/** One received byte. */
export interface Character {
  readonly byte: number;
  /** BI, FE and PE, in their positions in LSR. */
  errors: number;
  /** It came through `receive`, so it must not be lost. */
  readonly isFed: boolean;
}

/** RBR or the receive FIFO. */
export interface ReceiveQueue {
  readonly characters: Character[];
  /** 1, or 16 with the FIFOs on. */
  capacity: number;
  /** The number of bytes at which the receive interrupt is requested. */
  trigger: number;
  /** What RBR gives while it is empty. */
  last: number;
  /** BI, FE, PE and OE, until LSR is read. */
  errors: number;
  /** When the character time-out becomes pending, or `NEVER`. */
  timeoutAt: number;
}

/** The queue after reset. */
export const EMPTY_QUEUE: Readonly<ReceiveQueue> = {
  characters: [],
  capacity: 1,
  trigger: 1,
  last: 0,
  errors: 0,
  timeoutAt: NEVER,
};

const FRAMES_IN_A_TIMEOUT = 4;

/** Whether a byte can arrive with no overrun. */
export function hasRoom(queue: ReceiveQueue): boolean {
  return queue.characters.length < queue.capacity;
}

/** True if a byte in the FIFO has an error that no read of LSR has cleared yet. */
export function holdsError(queue: ReceiveQueue): boolean {
  if (queue.capacity === 1) return false;
  for (const { errors } of queue.characters) if (errors !== 0) return true;
  return false;
}

/**
 * The value that RBR reads. A byte from `receive` is masked to the word length only here, because
 * start-up code may have set the length after the byte arrived.
 */
export function front({ characters, last }: ReceiveQueue, format: Frame): number {
  if (characters.length === 0) return last;
  const { byte, isFed } = characters[0];
  return isFed ? byte & ((1 << format.dataBits) - 1) : byte;
}

/** Takes a byte from the shift register. An overrun replaces RBR, but leaves a FIFO as it is. */
export function put(queue: ReceiveQueue, character: Character, format: Frame, now: number): void {
  const { characters } = queue;
  if (hasRoom(queue)) characters.push(character);
  else {
    queue.errors |= LSR.OE.mask;
    if (queue.capacity === 1) characters[0] = character;
  }
  queue.errors |= characters[0].errors;
  if (now < queue.timeoutAt) restartTimeout(queue, format, now);
}

/** Removes the oldest byte, as a read of RBR does. */
export function take(queue: ReceiveQueue, format: Frame, now: number): void {
  queue.last = front(queue, format);
  queue.characters.shift();
  if (queue.characters.length > 0) queue.errors |= queue.characters[0].errors;
  restartTimeout(queue, format, now);
}

/** Clears the error flags, as a read of LSR does. */
export function clearErrors(queue: ReceiveQueue): void {
  queue.errors = 0;
  if (queue.characters.length > 0) queue.characters[0].errors = 0;
}

/** Empties the queue, and returns those of its bytes that came from `receive`. */
export function drain(queue: ReceiveQueue): number[] {
  queue.timeoutAt = NEVER;
  return queue.characters
    .splice(0)
    .filter(({ isFed }) => isFed)
    .map(({ byte }) => byte);
}

function restartTimeout(queue: ReceiveQueue, format: Frame, now: number): void {
  const isTimed = queue.capacity > 1 && queue.characters.length > 0 && isClocked(format);
  queue.timeoutAt = isTimed ? now + FRAMES_IN_A_TIMEOUT * lengthOf(format) : NEVER;
}
