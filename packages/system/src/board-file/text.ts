// Normalises the encoding, line ends and padding of a board file or a script.
import { SourceError } from './errors.js';

// Browsers and Node both have it, but the ECMAScript library's types do not.
declare const TextDecoder: new (encoding: string) => { decode(bytes: Uint8Array): string };

/** White space, DOS's Ctrl-Z, and NULs that fill a block. */
const PADDING = '\0\x1a \t\n';

/** The text of a file, with LF line ends and no byte-order mark or padding. */
export function cleanText(content: string | Uint8Array): string {
  const decoded =
    typeof content === 'string' ? content : new TextDecoder(encodingOf(content)).decode(content);
  let text = decoded.replace(/^\ufeff+/, '').replace(/\r+\n?/g, oneLineEndEach);
  let end = text.length;
  while (end > 0 && PADDING.includes(text[end - 1])) end--;
  text = text.slice(0, end);
  if (text.includes('\0')) throw new SourceError(1, 'the file is not text; write YAML or JSON');
  // Text copied from a web page has no-break spaces, which YAML would take for letters.
  text = text.replaceAll('\u00a0', ' ');
  // JSON may be indented with tabs, and can have none within a string.
  return /^\s*[{[]/.test(text) ? text.replaceAll('\t', ' ') : text;
}

function oneLineEndEach(ends: string): string {
  return ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length);
}

/**
 * With no byte-order mark, UTF-16 is recognised by the zero byte of its first, ASCII, character.
 */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}
