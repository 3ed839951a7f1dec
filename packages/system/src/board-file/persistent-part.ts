// The contents that `persist` stores for each kind of part.
import type { PeripheralDevice, Unsubscribe } from '@am186/device';
import { Ds1302, Ds12885, Eeprom24c, Flash, Sram } from '@am186/parts';

/** A part that has `persist` in the board file. The caller reads and writes the file. */
export interface PersistentPart {
  /** The part's name in the board file. */
  readonly name: string;
  /** The path as written in the board file. It is relative to the board file. */
  readonly file: string;
  /** The board file's name and line, as a prefix for messages. */
  readonly origin: string;
  /** What sort of part it is. */
  readonly kind: 'flash' | 'eeprom' | 'ram' | 'clock';
  /** What the file should hold now: a memory's own storage, or a new copy of a clock's contents. */
  readonly bytes: Uint8Array;
  /** Fills the part from its file, before the run. `contents` must be as long as `bytes`. */
  load(contents: Uint8Array): void;
  /**
   * Calls `listener` when firmware changes a flash or an EEPROM. For the other kinds, poll `bytes`.
   */
  onChange(listener: () => void): Unsubscribe;
}

type Contents = Omit<PersistentPart, 'name' | 'file' | 'origin'>;

/** The processor writes RAM without calling the part, and a clock counts only when it is read. */
const neverNotifies = (): Unsubscribe => () => {};

/** Undefined for a device that cannot be persistent. */
export function contentsOf(part: PeripheralDevice | undefined): Contents | undefined {
  if (part instanceof Flash) return memory('flash', part.memory.bytes, part.onChange.bind(part));
  if (part instanceof Eeprom24c) return memory('eeprom', part.bytes, part.onChange.bind(part));
  if (part instanceof Sram) return memory('ram', part.memory.bytes, neverNotifies);
  if (!(part instanceof Ds12885 || part instanceof Ds1302)) return undefined;
  return {
    kind: 'clock',
    get bytes() {
      return part.contents;
    },
    load: (contents) => part.load(contents),
    onChange: neverNotifies,
  };
}

function memory(kind: Contents['kind'], bytes: Uint8Array, onChange: Contents['onChange']) {
  return { kind, bytes, onChange, load: (contents: Uint8Array) => bytes.set(contents) };
}
