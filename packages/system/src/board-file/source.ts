// Parses YAML into plain data that keeps each scalar's original text. YAML's own typing would read
// the address 1E000 as a float.
import {
  isAlias,
  isMap,
  isScalar,
  LineCounter,
  type ParsedNode,
  parseDocument,
  Scalar,
} from 'yaml';
import { type Path, quote, SourceError } from './errors.js';

/** The limit on `Source.weight`. No file without aliases comes near it. */
const MAX_WEIGHT = 1 << 20;
const MAX_DEPTH = 32;

const JSON_NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** Replacements for the parser's messages that would not help the file's author. */
const SYNTAX_CAUSES: Readonly<Record<string, string>> = {
  BAD_DQ_ESCAPE: 'in double quotes a backslash begins an escape, so write \\\\ for a backslash',
  MULTIPLE_DOCS: 'a second document begins here, and the file may hold only one',
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs',
  RESOURCE_EXHAUSTION: 'the file is nested too deeply',
};

/** The errors that text such as `Enter a number:`, `*` or `> ok` gives when it has no quotes. */
const LACKS_QUOTES = ['BLOCK_AS_IMPLICIT_KEY', 'BAD_ALIAS', 'BAD_SCALAR_START', 'UNEXPECTED_TOKEN'];

/** What to do about text that YAML takes for something else. */
export const QUOTE_HINT = 'put text in quotes if it has : or #, or begins with punctuation';

/** A value in the file. An alias shares its contents with its anchor. */
export interface Source {
  readonly line: number;
  /**
   * The value with scalars as text, except that an empty one is null and a JSON number is a number.
   */
  readonly written: unknown;
  /** As YAML reads it, with numbers and booleans. */
  readonly typed: unknown;
  /** A scalar's exact text, with the white space at its ends. A map or a list has none. */
  readonly text?: string;
  readonly children: ReadonlyMap<string, Source>;
  /** Its size in characters and values, with every alias expanded. */
  readonly weight: number;
}

/** Parses YAML or JSON. Throws a SourceError. `needs` says what an empty file lacks. */
export function readSource(text: string, needs = 'a board needs "parts"'): Source {
  const lines = new LineCounter();
  const options = { lineCounter: lines, prettyErrors: false, uniqueKeys: false, schema: 'core' };
  const { contents, errors } = parseDocument(text, options);
  const lineAt = (offset: number) => Math.max(1, lines.linePos(offset).line);
  if (errors.length > 0) {
    const [{ code, message, pos }] = errors;
    const slashes = text.search(/^ *\/[/*]/m);
    if (slashes >= 0)
      throw new SourceError(lineAt(slashes), 'a comment begins with #, not a slash');
    const hint = LACKS_QUOTES.includes(code) ? `; check the indentation, and ${QUOTE_HINT}` : '';
    throw new SourceError(
      lineAt(pos[0]),
      SYNTAX_CAUSES[code] ?? `not YAML or JSON: ${message}${hint}`,
    );
  }
  if (contents === null) throw new SourceError(1, `the file is empty; ${needs}`);
  return new Reader(lineAt).read(contents, lineAt(contents.range[0]), 0);
}

/** The value at `path`, ignoring letter case. If there is none, its nearest existing ancestor. */
export function follow(source: Source, path: Path): Source {
  let found = source;
  for (const step of path) {
    const key = String(step).toLowerCase();
    const next =
      found.children.get(String(step)) ??
      [...found.children].find(([name]) => name.toLowerCase() === key)?.[1];
    if (next === undefined) break;
    found = next;
  }
  return found;
}

class Reader {
  readonly #lineAt: (offset: number) => number;
  /** An anchor is added only after its value has been read, so no value can contain itself. */
  readonly #anchors = new Map<string, Source>();

  constructor(lineAt: (offset: number) => number) {
    this.#lineAt = lineAt;
  }

  read(node: ParsedNode | null, line: number, depth: number, hasJsonKey = false): Source {
    if (depth > MAX_DEPTH) throw new SourceError(line, SYNTAX_CAUSES.RESOURCE_EXHAUSTION);
    if (node === null) return scalar(line, null, null);
    if (isAlias(node)) {
      const anchored = this.#anchors.get(node.source);
      if (anchored !== undefined) return { ...anchored, line };
      throw new SourceError(line, `the alias ${quote(node.source)} has no anchor before it`);
    }
    const source = isScalar(node)
      ? { ...scalar(line, asWritten(node, line, hasJsonKey), node.value), text: node.source }
      : this.#collection(node, line, depth + 1);
    if (source.weight > MAX_WEIGHT) {
      throw new SourceError(line, 'the aliases here expand to far more than any file needs');
    }
    if (node.anchor !== undefined) this.#anchors.set(node.anchor, source);
    return source;
  }

  #collection(node: Collection, line: number, depth: number): Source {
    const children = new Map<string, Source>();
    if (isMap(node)) {
      for (const { key, value } of node.items) {
        const keyLine = key?.range ? this.#lineAt(key.range[0]) : line;
        if (!isScalar(key)) throw new SourceError(keyLine, 'a key must be a plain name');
        const name = checkedText(key.source, keyLine);
        if (name === '__proto__') throw new SourceError(keyLine, `${quote(name)} cannot be a name`);
        const earlier = children.get(name);
        if (earlier !== undefined) {
          throw new SourceError(
            keyLine,
            `${quote(name)} is given twice, first on line ${earlier.line}`,
          );
        }
        children.set(name, this.read(value, keyLine, depth, key.type === Scalar.QUOTE_DOUBLE));
      }
    } else {
      for (const [index, item] of node.items.entries()) {
        if (!('range' in item)) throw new SourceError(line, 'YAML tags have no use here');
        children.set(String(index), this.read(item, this.#lineAt(item.range[0]), depth));
      }
    }
    const entries = [...children];
    const gather = (form: 'written' | 'typed') =>
      isMap(node)
        ? Object.fromEntries(entries.map(([key, child]) => [key, child[form]]))
        : entries.map(([, child]) => child[form]);
    const weight = entries.reduce((sum, [key, child]) => sum + key.length + child.weight, 1);
    return { line, written: gather('written'), typed: gather('typed'), children, weight };
  }
}

type Collection = Extract<ParsedNode, { items: unknown }>;

function scalar(line: number, written: unknown, typed: unknown): Source {
  return { line, written, typed, children: new Map(), weight: 1 + String(written).length };
}

function asWritten({ source, type, value }: Scalar.Parsed, line: number, hasJsonKey: boolean) {
  if (value === null) return null;
  const isJsonNumber = hasJsonKey && type === Scalar.PLAIN && JSON_NUMBER.test(source);
  return isJsonNumber ? Number(source) : checkedText(source, line);
}

/** A legacy code page does no harm in a comment, but would change a name. */
function checkedText(text: string, line: number): string {
  if (!text.includes('\ufffd')) return text.trim();
  throw new SourceError(line, `${quote(text)} is not UTF-8; save the file as UTF-8`);
}
