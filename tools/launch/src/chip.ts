// Chooses the chip and the board. Either may be built in, or come from a file.
import type { ChipDefinition, MachineOptions } from '@am186/system';
import type { BoardFile } from '@am186/system/board-file';
import { openBoard } from './board.js';
import { UsageError } from './errors.js';
import type { FilesAndModules } from './files.js';
import type { Setup } from './setup.js';

/** A --chip value that names a module: a path that begins with a dot, a slash or a drive. */
const MODULE_PATH = /^([./\\]|[a-z]:[/\\])/i;
const MODULE_EXTENSION = /\.[cm]?[jt]s$/i;

/** What to pass to `Machine`, and the board file if there is one. */
export interface ChipAndBoard extends Pick<MachineOptions, 'chip' | 'board'> {
  readonly boardFile: BoardFile | undefined;
}

/** Opens what --chip and --board name. `ownChips` can be chosen by name, as built-in chips are. */
export async function openChipAndBoard(
  files: FilesAndModules,
  { chip, board }: Pick<Setup, 'chip' | 'board'>,
  ownChips: readonly ChipDefinition[] = [],
): Promise<ChipAndBoard> {
  const boardFile = await openBoard(files, board, { ignoreChip: chip !== undefined });
  return {
    chip: chip === undefined ? boardFile?.chipDefinition : await openChip(files, chip, ownChips),
    board: boardFile ?? board,
    boardFile,
  };
}

async function openChip(
  { importChip }: FilesAndModules,
  name: string,
  ownChips: readonly ChipDefinition[],
): Promise<string | ChipDefinition> {
  const own = ownChips.find((chip) => chip.name.toLowerCase() === name.toLowerCase());
  if (own !== undefined) return own;
  if (MODULE_PATH.test(name)) {
    const { loadChipModule } = await import('@am186/system/board-file');
    return loadChipModule(name, () => importChip(name));
  }
  if (!MODULE_EXTENSION.test(name)) return name;
  throw new UsageError(`--chip: the path of a module begins with . or /, as in ./${name}`);
}
