import type { Entry } from './address.js';
import type { LineRange } from './lines/line-table.js';

export type { Entry };

/** A contiguous run of bytes in memory. */
export interface Segment {
  /** The address of the first byte, in the 1 MB address space. */
  readonly address: number;
  /** Never empty. */
  readonly bytes: Uint8Array;
}

/** The registers that an OMF-86 file may set besides CS:IP. SS and SP are set together. */
export interface InitialRegisters {
  /** The stack segment. */
  readonly ss?: number;
  /** The stack pointer. */
  readonly sp?: number;
  /** The data segment. */
  readonly ds?: number;
  /** The extra segment. */
  readonly es?: number;
}

/** A name for an address, or for a constant. */
export interface ImageSymbol {
  /** As the file spells it. */
  readonly name: string;
  /** Where it lies while the firmware runs. */
  readonly address: number;
  /** A constant or a fixed place, which does not move with the code. */
  readonly isAbsolute: boolean;
}

/** The source lines in a firmware file. They are read when a member is first used. */
export interface ImageLines {
  /** In any order. */
  readonly ranges: readonly LineRange[];
  /** Why there are none, if the debug information is damaged or of a kind that is not read. */
  readonly problem?: string;
}

/** What a firmware file puts where in the 1 MB address space. */
export interface Image {
  /** A raw image has no addresses of its own, and lies at the top of memory until it is placed. */
  readonly format: 'raw' | 'intel-hex' | 's-record' | 'omf-86' | 'elf';
  /** Lowest first. None is empty, and no two touch. */
  readonly segments: readonly Segment[];
  /** From the file's start record, if it has one. */
  readonly entry: (Entry & InitialRegisters) | undefined;
  /** The symbols of an ELF or OMF-86 file. `symbolsOf` makes them searchable. */
  readonly symbols?: readonly ImageSymbol[];
  /** Its source lines, if it has debug information. `symbolsOf` makes them searchable too. */
  readonly lines?: ImageLines;
}

/** Options of the functions that read or change an image. */
export interface ImageOptions {
  /** The file's name, for error messages. Only a `.com` or `.exe` extension affects the format. */
  readonly name?: string;
}

/** Options of the functions that read a file. */
export interface ReadOptions extends ImageOptions {
  /**
   * Whether the caller will say where the bytes go. A file that would be refused as something else,
   * such as a picture or plain text, is then a raw image.
   */
  readonly isPlaced?: boolean;
}
