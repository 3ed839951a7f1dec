/** Bytes that lie together in memory. */
export interface Segment {
  /** Of the first byte, in the 1 MB address space. */
  readonly address: number;
  /** Never empty. */
  readonly bytes: Uint8Array;
}

/** Where a program starts. */
export interface Entry {
  /** The code segment. */
  readonly cs: number;
  /** The offset in it. */
  readonly ip: number;
}

/** What an OMF-86 file may ask for beside CS:IP. SS and SP come together. */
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

/** What a firmware file puts where in the 1 MB address space. */
export interface Image {
  /** A raw image has no addresses of its own, and lies at the top of memory until it is placed. */
  readonly format: 'raw' | 'intel-hex' | 's-record' | 'omf-86' | 'elf';
  /** Lowest first. None is empty, and no two touch. */
  readonly segments: readonly Segment[];
  /** From the file's start record, if it has one. */
  readonly entry: (Entry & InitialRegisters) | undefined;
  /** Those of an ELF or OMF-86 file. `symbolsOf` makes them searchable. */
  readonly symbols?: readonly ImageSymbol[];
}

/** What the functions that read or change an image may be told. */
export interface ImageOptions {
  /** What errors call the file. Only an ending of `.com` or `.exe` has a say in the format. */
  readonly name?: string;
}

/** What the functions that read a file may be told. */
export interface ReadOptions extends ImageOptions {
  /**
   * Whether the caller will say where the bytes go. A file that would be refused as something else,
   * such as a picture or plain text, is then a raw image.
   */
  readonly isPlaced?: boolean;
}
