/** Bytes that lie together in memory. */
export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Where a program starts. */
export interface Entry {
  readonly cs: number;
  readonly ip: number;
}

/** What a firmware file puts where in the 1 MB address space. */
export interface Image {
  readonly format: 'raw' | 'intel-hex' | 's-record';
  /** Lowest first. None is empty, and no two touch. */
  readonly segments: readonly Segment[];
  /** From the file's start record, if it has one. */
  readonly entry: Entry | undefined;
}

/** What `readImage` and `placeImage` may be told. */
export interface ImageOptions {
  /** What errors call the file. Only an ending of `.com` has a say in the format. */
  readonly name?: string;
}
