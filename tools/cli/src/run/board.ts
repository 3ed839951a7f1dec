// --board. The reader of board files is a chunk of its own, which no other run loads.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { BOARDS, MachineError, type Snapshot } from '@am186/system';
import type { BoardFile } from '@am186/system/board-file';
import { UsageError } from '../errors.js';
import { readFile } from '../files.js';

const loadFormat = () => import('@am186/system/board-file');

/** A board file, and the files that were read for it. */
export interface OpenBoard {
  readonly board: BoardFile;
  /** The board file and its modules. */
  readonly inputs: readonly string[];
  /** Where a file lies that the board file names. */
  locate(file: string): string;
}

/** Reads the file that --board names. A built-in board's name is no file, even if one has it. */
export async function openBoard(name: string | undefined): Promise<OpenBoard | undefined> {
  if (name === undefined || BOARDS.some((board) => board.name === name.toLowerCase())) {
    return undefined;
  }
  // A plain word that is no file is a misspelt name, and the machine lists the right ones.
  if (!/[./\\]/.test(name) && !existsSync(name)) return undefined;

  const { readBoardFile, MAX_BOARD_FILE_SIZE } = await loadFormat();
  const inputs = [name];
  const locate = (file: string) => (isAbsolute(file) ? file : join(dirname(name), file));
  const loadModule = async (file: string) => {
    inputs.push(locate(file));
    const { importPart } = await import('./part-modules.js');
    return importPart(locate(file));
  };
  const content = readFile(name, MAX_BOARD_FILE_SIZE, 'a board file');
  return { board: await readBoardFile(content, { name, loadModule }), inputs, locate };
}

/** The board that the snapshot file `name` holds, if it came from a board file. */
export async function boardIn(snapshot: Snapshot, name: string): Promise<BoardFile | undefined> {
  if (snapshot.board.description === undefined) return undefined;
  const { boardOfSnapshot } = await loadFormat();
  try {
    return boardOfSnapshot(snapshot);
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    throw new UsageError(
      `${name}: ${error.message}${snapshot.board.files ? ', with --board' : ''}`,
    );
  }
}
