import { distance } from 'fastest-levenshtein';

/** The keys and indices that lead to a value in a board file. */
export type Path = readonly PropertyKey[];

/** An error in a board file or a script. `place` is a line number, or the path of a value. */
export class SourceError extends Error {
  readonly place: number | Path;

  constructor(place: number | Path, cause: string) {
    super(cause);
    this.place = place;
  }
}

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 12;

/** What the user wrote, short enough for a message. */
export function quote(text: string | number): string {
  const whole = String(text);
  return `"${whole.length > LONGEST_QUOTE ? `${whole.slice(0, LONGEST_QUOTE)}...` : whole}"`;
}

/** Finds `name` among `names`, ignoring letter case. */
export function match<Name extends string>(name: string, names: readonly Name[]): Name | undefined {
  const wanted = name.trim().toLowerCase();
  return names.find((known) => known.toLowerCase() === wanted);
}

/** Whether `name` could be a typo for `known`. */
export function isNear(name: string, known: string): boolean {
  return distance(name.toLowerCase(), known.toLowerCase()) <= Math.max(2, name.length / 3);
}

function digitsOf(name: string): string {
  return name.replace(/\D/g, '');
}

/** The message for an unknown name, with a suggestion or the list of choices. */
export function unknownName(kind: string, name: string, names: readonly string[]): string {
  const cause = `there is no ${kind} named ${quote(name)}`;
  if (names.length === 0) return cause;
  if (name.includes(':') && /^(field|step)$/.test(kind))
    return `${cause}; put a space after the colon`;
  const wanted = name.slice(0, LONGEST_QUOTE).toLowerCase();
  const away = (known: string) => distance(wanted, known.toLowerCase());
  // The digits are seldom the typo: P14 means PIO14, although PIO4 is at the same distance.
  const rank = (known: string) => away(known) + (digitsOf(known) === digitsOf(wanted) ? 0 : 0.5);
  const nearest = names.reduce((best, known) => (rank(known) < rank(best) ? known : best));
  if (isNear(wanted, nearest)) return `${cause}; did you mean ${nearest}?`;
  if (names.length > LONGEST_LIST) return `${cause}; the nearest is ${nearest}`;
  return `${cause}; choose from ${names.join(', ')}`;
}

/** As `match`, but throws a SourceError at `path` if there is no such name. */
export function find(
  path: number | Path,
  kind: string,
  name: string,
  names: readonly string[],
): string {
  const found = match(name, names);
  if (found === undefined) throw new SourceError(path, unknownName(kind, name, names));
  return found;
}

/** The first line of whatever was thrown. */
export function causeOf(error: unknown): string {
  return String(error instanceof Error ? error.message : error).split('\n')[0];
}
