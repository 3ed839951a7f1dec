// `persist` in a board file: keeps the contents of memories and clock chips in files between runs.

import { existsSync, statSync } from 'node:fs';
import { readFile, UsageError } from '@am186/launch';
import type { PersistentPart } from '@am186/system/board-file';
import { Destination } from '../destination.js';
import { besideBoard, Disk } from '../files.js';

/**
 * The delay from a change to the file write, so that a sector programmed byte by byte costs few
 * writes.
 */
const DELAY_MILLISECONDS = 200;

/** RAM and clock chips do not report changes, so they are compared with their files this often. */
const POLL_MILLISECONDS = 1000;

const ERASED = 0xff;

/**
 * Where the parts' current contents came from. A part's file overrides images and the built-in ROM,
 * but not a snapshot. RAM is the exception: see `fillRam`.
 */
type ContentSource = 'snapshot' | 'images' | 'built-in ROM';

/** The run's other files, which a part's file must not clash with. */
export interface OtherFiles {
  readonly board: string;
  readonly inputs: readonly string[];
  readonly save: string | undefined;
  readonly filledFrom: ContentSource;
}

/** The file that holds the contents of one persistent part. */
export class PartFile {
  /** A note to print before the run. */
  readonly note: string | undefined;
  readonly path: string;
  readonly #part: PersistentPart;
  readonly #destination: Destination;
  /** What the file holds, if there is one. */
  #written: Uint8Array | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    part: PersistentPart,
    path: string,
    destination: Destination,
    filledFrom: ContentSource,
  ) {
    const { name, kind, bytes } = part;
    this.path = path;
    this.#part = part;
    this.#destination = destination;
    this.#written = readContents(path, part);
    if (this.#written === undefined) return;
    if (filledFrom === 'snapshot') {
      if (this.#isCurrent) return;
      this.note = `${name} has the snapshot's contents, which will replace those of ${path}`;
      return;
    }
    if (kind === 'ram') return;
    if (filledFrom === 'images' && kind !== 'clock' && bytes.some((byte) => byte !== ERASED)) {
      this.note = `${name} has the contents of ${path}, not the image; delete that file to start from the image`;
    }
    part.load(this.#written);
  }

  /** Writes the file soon after each change. */
  watch(onError: (error: unknown) => void): void {
    const isPolled = this.#part.kind === 'ram' || this.#part.kind === 'clock';
    const poll = () => {
      if (isPolled) this.#timer = setTimeout(write, POLL_MILLISECONDS).unref();
    };
    const write = () => {
      try {
        this.write();
        poll();
      } catch (error) {
        onError(error);
      }
    };
    this.#part.onChange(() => {
      this.#timer ??= setTimeout(write, DELAY_MILLISECONDS);
    });
    poll();
  }

  /** Brings the file up to date now. */
  write(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#isCurrent) return;
    this.#destination.write(this.#part.bytes);
    this.#written = this.#part.bytes.slice();
  }

  get #isCurrent(): boolean {
    return this.#written !== undefined && Buffer.compare(this.#written, this.#part.bytes) === 0;
  }
}

/**
 * Loads battery-backed RAM from its files. Call it before images and programs are loaded, since
 * they overwrite those contents. A bad file is skipped here, and reported by `openPartFiles`.
 */
export function fillRam(parts: readonly PersistentPart[], board: string): void {
  for (const part of parts.filter(({ kind }) => kind === 'ram')) {
    const path = besideBoard(part.file, board);
    if (!existsSync(path) || statSync(path).size !== part.bytes.length) continue;
    part.load(readFile(new Disk(), path, part.bytes.length, `the contents of ${part.name}`));
  }
}

/** Checks each persistent part's file, and loads those that exist. It writes none. */
export function openPartFiles(parts: readonly PersistentPart[], others: OtherFiles): PartFile[] {
  if (parts.length === 0) return [];
  const { board, inputs, save, filledFrom } = others;
  const outputs = new Map<string, Destination>();
  if (save) outputs.set('the --save file', new Destination(save, []));
  return parts.map((part) => {
    const path = besideBoard(part.file, board);
    try {
      const destination = new Destination(path, inputs);
      for (const [role, other] of outputs) {
        if (destination.isSameFileAs(other)) throw new UsageError(`${path} is also ${role}`);
      }
      outputs.set(`the file of ${part.name}`, destination);
      return new PartFile(part, path, destination, filledFrom);
    } catch (error) {
      throw error instanceof UsageError
        ? new UsageError(`${part.origin}: ${error.message}`)
        : error;
    }
  });
}

function readContents(path: string, { name, bytes }: PersistentPart): Uint8Array | undefined {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size === undefined) return undefined;
  if (size === bytes.length) return readFile(new Disk(), path, size, `the contents of ${name}`);
  throw new UsageError(`${path} has ${size} bytes, and ${name} holds ${bytes.length}`);
}
