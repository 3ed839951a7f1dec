// Opens board files. The parser is large, so it is imported only when there is a board file.
import { BOARDS, type Machine } from '@am186/system';
import type { BoardFile } from '@am186/system/board-file';
import { type FilesAndModules, readFile } from './files.js';

/** Twice the manual's 40 MHz. */
const UNLIKELY_HERTZ = 80e6;

/**
 * Reads the file that --board names. A built-in board's name takes precedence over a file of that
 * name.
 */
export async function openBoard(
  files: FilesAndModules,
  name: string | undefined,
  { ignoreChip }: { readonly ignoreChip: boolean },
): Promise<BoardFile | undefined> {
  if (name === undefined || BOARDS.some((board) => board.name === name.toLowerCase())) {
    return undefined;
  }
  // A plain word that is not a file is probably a misspelt board name. `Machine` lists the valid
  // names.
  if (!/[./\\]/.test(name) && !files.exists(name)) return undefined;

  const { readBoardFile, MAX_BOARD_FILE_SIZE } = await import('@am186/system/board-file');
  const { importChip, importPart } = files;
  const loadChip = !ignoreChip && ((file: string) => importChip(file, name));
  const loadModule = importPart && ((file: string) => importPart(file, name));
  const content = readFile(files, name, MAX_BOARD_FILE_SIZE, 'a board file');
  return readBoardFile(content, { name, loadChip, loadModule });
}

/**
 * Warns of an unlikely clock rate. `crystal` is easily mistaken for the processor's clock, but the
 * chip multiplies it.
 */
export function notesOnClock({ cpu }: Machine, name: string): string[] {
  if (cpu.clock.hertz < UNLIKELY_HERTZ) return [];
  const rate = `${Number((cpu.clock.hertz / 1e6).toPrecision(6))} MHz`;
  return [
    `${name}: the processor runs at ${rate}; "crystal" is the rate before the chip multiplies it`,
  ];
}
