// The debug sections of one file, and the values of attributes in them: DWARF 5, section 7.5.6.

import { MAX_IMAGE_FILE_SIZE } from '../../file-size.js';
import { type Fail, hex } from '../../image-error.js';
import { decodeName } from '../../text.js';
import { SectionReader } from './section-reader.js';

/** The forms that need code of their own, without their prefix DW_FORM_. */
export const FORM = {
  addr: 0x01,
  block2: 0x03,
  block4: 0x04,
  string: 0x08,
  block: 0x09,
  block1: 0x0a,
  sdata: 0x0d,
  strp: 0x0e,
  ref_addr: 0x10,
  exprloc: 0x18,
  flag_present: 0x19,
  line_strp: 0x1f,
  implicit_const: 0x21,
} as const;

/** The forms of data, flag, ref, strx and addrx that have a fixed size, by that size. */
const FORMS_BY_SIZE = {
  1: [0x0b, 0x0c, 0x11, 0x25, 0x29],
  2: [0x05, 0x12, 0x26, 0x2a],
  3: [0x27, 0x2b],
  4: [0x06, 0x13, 0x1c, 0x28, 0x2c],
  8: [0x07, 0x14, 0x20, 0x24],
  16: [0x1e],
};
const FIXED_SIZES: ReadonlyMap<number, number> = new Map(
  Object.entries(FORMS_BY_SIZE).flatMap(([size, forms]) => forms.map((form) => [form, +size])),
);
/** udata, ref_udata, strx, addrx, loclistx, rnglistx, and GNU's addr_index and str_index. */
const ULEB128_FORMS: readonly number[] = [0x0f, 0x15, 0x1a, 0x1b, 0x22, 0x23, 0x1f01, 0x1f02];
/** sec_offset, strp_sup, and GNU's ref_alt and strp_alt. */
const OFFSET_FORMS: readonly number[] = [0x17, 0x1d, 0x1f20, 0x1f21];

/** Gives the contents of a section, such as `.debug_line`, if the file has it. */
export type FindSection = (name: string) => Uint8Array | undefined;

/** Opens each section once, when it is first needed. */
export class DebugSections {
  readonly #find: FindSection;
  readonly #fail: Fail;
  readonly #contents = new Map<string, Uint8Array>();
  #sharedBytes = 0;

  constructor(find: FindSection, fail: Fail) {
    this.#find = find;
    this.#fail = fail;
  }

  /** A reader at an offset in a section. A section that is missing is empty. */
  open(name: string, offset = 0): SectionReader {
    const bytes = this.#contents.get(name) ?? this.#find(name) ?? new Uint8Array(0);
    this.#contents.set(name, bytes);
    return new SectionReader(name, bytes.subarray(offset), this.#fail, offset);
  }

  /**
   * Counts bytes of strings and abbreviations. Any number of entries may refer to the same ones, so
   * the file's size does not bound the work of reading them.
   */
  countShared(size: number, reader: SectionReader): void {
    this.#sharedBytes += size;
    if (this.#sharedBytes > MAX_IMAGE_FILE_SIZE) reader.damaged('its names come to over 16 MiB');
  }

  /** Reads a string that ends in a zero. */
  string(reader: SectionReader): string {
    const bytes = reader.bytesToZero();
    this.countShared(bytes.length, reader);
    return decodeName(bytes);
  }

  /** Reads a value. A block is skipped, and an index into another table stays a number. */
  value(reader: SectionReader, form: number, addressSize: number): string | number | undefined {
    const size = FIXED_SIZES.get(form);
    if (size !== undefined) return reader.unsigned(size);
    if (ULEB128_FORMS.includes(form)) return reader.uleb128();
    if (OFFSET_FORMS.includes(form)) return reader.unsigned(reader.offsetSize);
    switch (form) {
      case FORM.string:
        return this.string(reader);
      case FORM.strp:
        return this.string(this.open('.debug_str', reader.unsigned(reader.offsetSize)));
      case FORM.line_strp:
        return this.string(this.open('.debug_line_str', reader.unsigned(reader.offsetSize)));
      case FORM.addr:
        return reader.unsigned(addressSize);
      case FORM.ref_addr:
        return reader.unsigned(reader.offsetSize);
      case FORM.sdata:
        return reader.sleb128();
      default:
        reader.bytes(blockSize(reader, form));
        return undefined;
    }
  }
}

function blockSize(reader: SectionReader, form: number): number {
  if (form === FORM.block1) return reader.byte();
  if (form === FORM.block2) return reader.word();
  if (form === FORM.block4) return reader.long();
  if (form === FORM.block || form === FORM.exprloc) return reader.uleb128();
  return reader.damaged(`a value has the unknown form ${hex(form, 2)}`);
}
