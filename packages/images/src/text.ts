// Decodes text files, and normalises their encodings, line endings and padding.

/** How many bytes are looked at to find UTF-16 that has no byte-order mark. */
const SAMPLE_SIZE = 1024;
/** Few enough to pass as the arguments of one call. */
const CHUNK_SIZE = 8192;
const PADDING = '\0\x1a \t\r\n\ufeff';

// Both Node and browsers have it, but the language's own types do not.
declare const TextDecoder: new () => { decode(bytes: Uint8Array): string };

const UTF8 = new TextDecoder();

type ByteOrder = 'little' | 'big';

/** One line that is not blank, trimmed. Lines count from 1. */
export interface Line {
  readonly number: number;
  readonly text: string;
  /** How far it was indented. */
  readonly column: number;
}

/**
 * Decodes UTF-16, or else takes each byte as a character. Records are ASCII, so the code page of a
 * title does not matter. A byte-order mark is dropped.
 */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes, fromCodes);
}

/** Like `decodeText`, for a file whose names matter: valid UTF-8 is decoded as UTF-8. */
export function decodeNames(bytes: Uint8Array): string {
  return decode(bytes, decodeName);
}

function decode(bytes: Uint8Array, fromBytes: (bytes: Uint8Array) => string): string {
  const startsWith = (...mark: number[]) => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xef, 0xbb, 0xbf)) return fromBytes(bytes.subarray(3));
  if (startsWith(0xff, 0xfe)) return fromUtf16(bytes.subarray(2), 'little');
  if (startsWith(0xfe, 0xff)) return fromUtf16(bytes.subarray(2), 'big');

  const order = guessUtf16(bytes.subarray(0, SAMPLE_SIZE));
  return order ? fromUtf16(bytes, order) : fromBytes(bytes);
}

/** Drops what follows the last line: white space, DOS's Ctrl-Z, and NULs that fill a block. */
export function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && PADDING.includes(text[end - 1])) end--;
  return text.slice(0, end);
}

/** The lines that are not blank, whether they end in CRLF, LF or CR. */
export function* linesOf(text: string): Generator<Line> {
  let number = 1;
  let start = 0;
  for (let end = 0; end <= text.length; end++) {
    if (end < text.length && text[end] !== '\n' && text[end] !== '\r') continue;
    const rest = text.slice(start, end).trimStart();
    if (rest !== '') yield { number, text: rest.trimEnd(), column: end - start - rest.length };
    if (text[end] === '\r' && text[end + 1] === '\n') end++;
    start = end + 1;
    number++;
  }
}

/** In UTF-16 the high byte of every ASCII character is zero. */
function guessUtf16(sample: Uint8Array): ByteOrder | undefined {
  const votes = { little: 0, big: 0, neither: 0 };
  for (let index = 0; index + 1 < sample.length; index += 2) {
    if (sample[index] !== 0) votes[sample[index + 1] === 0 ? 'little' : 'neither']++;
    else if (sample[index + 1] !== 0) votes.big++;
  }
  if (votes.little > votes.big + votes.neither) return 'little';
  return votes.big > votes.little + votes.neither ? 'big' : undefined;
}

/**
 * Decodes UTF-8, or else Latin-1. Each run of non-ASCII bytes is decoded separately, so that a path
 * in another code page does not affect the names.
 */
export function decodeName(bytes: Uint8Array): string {
  return fromCodes(bytes).replace(/[\x80-\xff]{2,}/g, (run, at: number) => {
    const decoded = UTF8.decode(bytes.subarray(at, at + run.length));
    return decoded.includes('\ufffd') ? run : decoded;
  });
}

function fromUtf16(bytes: Uint8Array, order: ByteOrder): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // A last lone byte is half a character or a Ctrl-Z, and means nothing either way.
  const codes = new Uint16Array(bytes.length >> 1);
  for (let index = 0; index < codes.length; index++) {
    codes[index] = view.getUint16(index * 2, order === 'little');
  }
  return fromCodes(codes);
}

function fromCodes(codes: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < codes.length; start += CHUNK_SIZE) {
    text += Reflect.apply(
      String.fromCharCode,
      undefined,
      codes.subarray(start, start + CHUNK_SIZE),
    );
  }
  return text;
}
