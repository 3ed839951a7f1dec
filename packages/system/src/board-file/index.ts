// Reads board files, whose format is in docs/boards.md. This is a separate entry point, so that
// programs that read no board file do not load zod and yaml.
import { printable } from '@am186/device';
import type { BoardDefinition } from '../board.js';
import type { ChipDefinition } from '../chip.js';
import type { Machine } from '../machine.js';
import { MachineError } from '../machine-error.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { build } from './build.js';
import { loadChipModule } from './chip-module.js';
import { type Description, describe } from './description.js';
import { type Path, SourceError } from './errors.js';
import type { ModuleLoader } from './module-loader.js';
import { type Factories, loadModules, NO_LOADER } from './modules.js';
import { contentsOf, type PersistentPart } from './persistent-part.js';
import { follow, readSource, type Source } from './source.js';
import { cleanText } from './text.js';

export type { ModuleLoader, PersistentPart };
export { loadChipModule };

/** The maximum size of a board file, in bytes. */
export const MAX_BOARD_FILE_SIZE: number = 256 * 1024;

const LONGEST_MESSAGE = 500;

/** How a board file is read. */
export interface BoardFileOptions {
  /** The file's name in errors and snapshots. Default: `board`. */
  readonly name?: string;
  /** Imports, and so runs, a module that the file names. Without it, such a board is refused. */
  readonly loadModule?: ModuleLoader;
  /**
   * Imports the module that `chip` names. Default: `loadModule`. A caller that chooses another chip
   * passes `false`, and the module is not imported.
   */
  readonly loadChip?: ModuleLoader | false;
}

/** A board from a file. Give it to `new Machine` as `board`. */
export interface BoardFile extends BoardDefinition {
  /** The parts with `persist`, in a machine that was built on this board. */
  persistentParts(machine: Machine): PersistentPart[];
}

/**
 * Reads YAML or JSON. An error in the file throws a one-line MachineError with the file and the
 * line. Errors that depend on the chip, such as an unknown pin, are thrown in the same form by `new
 * Machine`.
 */
export async function readBoardFile(
  content: string | Uint8Array,
  { name = 'board', loadModule, loadChip = loadModule }: BoardFileOptions = {},
): Promise<BoardFile> {
  const file = new ParsedFile(name, content);
  const chip = loadChip === false ? undefined : await file.loadChip(loadChip);
  return file.toBoard(await loadModules(file.description, loadModule).catch(file.rethrow), chip);
}

/**
 * The board stored in a snapshot, for `Machine.restore`. Undefined if the board did not come from a
 * board file. A board that names a module or a file is refused, so that a snapshot can never run
 * code or open files.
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

  /** Imports the chip's module, if the file names one. */
  async loadChip(load: ModuleLoader | undefined): Promise<ChipDefinition | undefined> {
    const { chip } = this.description;
    if (typeof chip !== 'object') return undefined;
    const name = `${this.#origin(['chip', 'module'])}: ${chip.module.slice(0, LONGEST_MESSAGE)}`;
    if (load === undefined) throw new MachineError(printable(`${name} ${NO_LOADER}`));
    return loadChipModule(name, () => load(chip.module));
  }

  toBoard(factories: Factories, chipDefinition?: ChipDefinition): BoardFile {
    const { chip, ...board } = this.description;
    const entries = Object.entries(board.parts);
    // File paths are left out of `hardware`, so a snapshot still matches after the files move.
    const parts = entries.map(([name, { persist: _, module, ...entry }]) => [
      name,
      { module: module && 'module', ...entry },
    ]);
    return {
      name: this.#name.replace(/^.*[\\/]/, ''),
      chip: typeof chip === 'object' ? chipDefinition?.name : chip,
      chipDefinition,
      crystal: board.crystal,
      resetConfiguration: board.rescon,
      hardware: JSON.stringify({ ...board, parts: Object.fromEntries(parts) }),
      // The chip's module is not listed: a snapshot names its chip separately from its board.
      files: entries.flatMap(([, { module, persist }]) => module ?? persist ?? []),
      build: (builder) => {
        try {
          build(builder, this.description, factories);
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
          // Not a spread, which would replace the `bytes` getter with its current value.
          return Object.assign(contents, { name, file, origin });
        }),
    };
  }

  readonly rethrow = (error: unknown): never => {
    throw this.#explained(error);
  };

  #explained(error: unknown): unknown {
    if (!(error instanceof SourceError)) return error;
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
