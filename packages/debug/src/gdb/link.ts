// The framing of GDB's remote serial protocol: `$data#checksum`, acknowledgements and Ctrl-C.
import { hexDigits } from '@am186/device';

/** The longest packet accepted. GDB is sent this limit in the reply to qSupported. */
export const PACKET_SIZE = 0x4000;

const CTRL_C = '\x03';
const ESCAPE = '}';
const ESCAPE_MASK = 0x20;

/** The callbacks of a link. A packet is a string with one character for each byte. */
export interface LinkListener {
  write(bytes: Uint8Array): void;
  /** `data` is undefined if the packet is too long, or has a bad checksum in no-ack mode. */
  onPacket(data: string | undefined): void;
  onInterrupt(): void;
}

export class Link {
  /** True until GDB asks for no-ack mode. */
  acknowledges = true;
  readonly #listener: LinkListener;
  /** The packet that is arriving. `checksum` is undefined before the `#`. */
  #incoming: { data: string; sum: number; checksum: string | undefined } | undefined;
  #lastSent: Uint8Array | undefined;

  constructor(listener: LinkListener) {
    this.#listener = listener;
  }

  receive(bytes: Uint8Array): void {
    for (const byte of bytes) this.#take(String.fromCharCode(byte));
  }

  send(data: string): void {
    const sum = toBytes(data).reduce((total, byte) => (total + byte) & 0xff, 0);
    this.#lastSent = toBytes(`$${data}#${hexDigits(sum, 2).toLowerCase()}`);
    this.#listener.write(this.#lastSent);
  }

  #take(character: string): void {
    const packet = this.#incoming;
    // `$` never occurs in data, so it starts a new packet even if the last one was cut off.
    if (character === '$') this.#incoming = { data: '', sum: 0, checksum: undefined };
    else if (packet === undefined) this.#takeBetweenPackets(character);
    else if (packet.checksum !== undefined) {
      packet.checksum += character;
      if (packet.checksum.length === 2) this.#finish(packet.data, packet.sum, packet.checksum);
    } else if (character === '#') packet.checksum = '';
    else {
      packet.sum = (packet.sum + character.charCodeAt(0)) & 0xff;
      if (packet.data.length <= PACKET_SIZE) packet.data += character;
    }
  }

  #takeBetweenPackets(character: string): void {
    if (character === CTRL_C) this.#listener.onInterrupt();
    if (character === '+') this.#lastSent = undefined;
    if (character === '-' && this.acknowledges && this.#lastSent)
      this.#listener.write(this.#lastSent);
  }

  #finish(data: string, sum: number, checksum: string): void {
    this.#incoming = undefined;
    const isWhole = checksum.toUpperCase() === hexDigits(sum, 2);
    if (this.acknowledges) this.#listener.write(toBytes(isWhole ? '+' : '-'));
    if (!isWhole && this.acknowledges) return;
    this.#listener.onPacket(isWhole && data.length <= PACKET_SIZE ? data : undefined);
  }
}

/** One byte for each character. */
export function toBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export function toHex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => hexDigits(byte, 2).toLowerCase()).join('');
}

/** `digits` must be whole pairs of hexadecimal digits. */
export function fromHex(digits: string): Uint8Array {
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

/** The bytes of an `X` packet, or undefined if they end in the middle of an escape. */
export function fromBinary(data: string): Uint8Array | undefined {
  const bytes: number[] = [];
  for (let at = 0; at < data.length; at++) {
    const isEscaped = data[at] === ESCAPE;
    if (isEscaped && ++at === data.length) return undefined;
    bytes.push(data.charCodeAt(at) ^ (isEscaped ? ESCAPE_MASK : 0));
  }
  return Uint8Array.from(bytes);
}

/** Bytes as binary data in a reply. */
export function toBinary(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes).replace(
    /[#$}*]/g,
    (special) => ESCAPE + String.fromCharCode(special.charCodeAt(0) ^ ESCAPE_MASK),
  );
}
