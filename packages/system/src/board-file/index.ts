// Board files, as docs/boards.md lays them out. This is an entry point of its own, so that a program
// that reads none does not load zod and yaml.
import { printable } from '@am186/device';
import type { BoardDefinition } from '../board.js';
import type { Machine } from '../machine.js';
import { MachineError } from '../machine-error.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { build } from './build.js';
import { type Description, describe } from './description.js';
import { Mistake, type Path } from './mistake.js';
import type { ModuleLoader } from './module-loader.js';
import { loadModules, type Makers } from './modules.js';
import { contentsOf, type PersistentPart } from './persistent-part.js';
import { follow, readSource, type Source } from './source.js';
import { cleanText } from './text.js';

export type { ModuleLoader, PersistentPart };

/** No board file is longer, in bytes. */
export const MAX_BOARD_FILE_SIZE: number = 256 * 1024;

const LONGEST_MESSAGE = 500;

/** How a board file is read. */
export interface BoardFileOptions {
  /** What errors and snapshots call the file. Default: `board`. */
  readonly name?: string;
  /** Runs code. Without it, a board that names a module is refused. */
  readonly loadModule?: ModuleLoader;
}

/** A board from a file. Give it to `new Machine` as `board`. */
export interface BoardFile extends BoardDefinition {
  /** The parts with `persist`, in a machine that was built on this board. */
  persistentParts(machine: Machine): PersistentPart[];
}

/**
 * Reads YAML or JSON. A mistake is a MachineError of one line, with the file and the line. Those
 * that depend on the chip, such as an unknown pin, come in the same form from `new Machine`.
 */
export async function readBoardFile(
  content: string | Uint8Array,
  { name = 'board', loadModule }: BoardFileOptions = {},
): Promise<BoardFile> {
  const file = new ParsedFile(name, content);
  return file.toBoard(await loadModules(file.description, loadModule).catch(file.rethrow));
}

/**
 * The board that a snapshot holds, for `Machine.restore`; undefined if it came from no board file.
 * One that names a module or a file is refused, so that a snapshot runs no code and opens nothing.
 */
export function boardOfSnapshot({ board }: Snapshot): BoardFile | undefined {
  const { name, hardware } = board;
  if (hardware === undefined) return undefined;
  const held = new ParsedFile(name, hardware).toBoard(new Map());
  const files = board.files?.length ? board.files : (held.files ?? []);
  if (files.length === 0) return held;
  throw new MachineError(
    `the snapshot's board, ${name}, names ${files.join(', ')}, and a snapshot loads no module and opens no file; give the board file again`,
  );
}

class ParsedFile {
  readonly description: Description;
  readonly #name: string;
  readonly #source: Source | undefined;

  constructor(name: string, content: string | Uint8Array) {
    this.#name = name;
    if (content.length > MAX_BOARD_FILE_SIZE) {
      const limit = `${MAX_BOARD_FILE_SIZE / 1024} KiB`;
      throw new MachineError(`${name}: the file is over ${limit}, too large for a board file`);
    }
    try {
      this.#source = readSource(cleanText(content));
      this.description = describe(this.#source);
    } catch (error) {
      throw this.#explained(error);
    }
  }

  toBoard(makers: Makers): BoardFile {
    const { chip, ...board } = this.description;
    const entries = Object.entries(board.parts);
    // Where files lie is no part of the hardware, so a snapshot outlives their moving.
    const parts = entries.map(([name, { persist: _, module, ...entry }]) => [
      name,
      { module: module && 'module', ...entry },
    ]);
    return {
      name: this.#name.replace(/^.*[\\/]/, ''),
      chip,
      crystal: board.crystal,
      resetConfiguration: board.rescon,
      hardware: JSON.stringify({ ...board, parts: Object.fromEntries(parts) }),
      files: entries.flatMap(([, { module, persist }]) => module ?? persist ?? []),
      build: (builder) => {
        try {
          build(builder, this.description, makers);
        } catch (error) {
          throw this.#explained(error);
        }
      },
      persistentParts: (machine) =>
        entries.flatMap(([name, { persist: file }]) => {
          if (file === undefined) return [];
          const contents = contentsOf(machine.devices.find((device) => device.name === name));
          if (contents === undefined) {
            throw new MachineError(`the machine was not built on the board ${this.#name}`);
          }
          const origin = this.#origin(['parts', name, 'persist']);
          // A spread would call the getter of `bytes`, once and for all.
          return Object.assign(contents, { name, file, origin });
        }),
    };
  }

  readonly rethrow = (error: unknown): never => {
    throw this.#explained(error);
  };

  #explained(error: unknown): unknown {
    if (!(error instanceof Mistake)) return error;
    const message = `${this.#origin(error.place)}: ${error.message.slice(0, LONGEST_MESSAGE)}`;
    return new MachineError(printable(message));
  }

  #origin(place: number | Path): string {
    if (typeof place === 'number') return `${this.#name}:${place}`;
    const line = this.#source ? follow(this.#source, place).line : 1;
    const keys = place.filter((step) => typeof step === 'string').join('.');
    return `${this.#name}:${line}: ${keys.slice(0, LONGEST_MESSAGE) || 'the board'}`;
  }
}
