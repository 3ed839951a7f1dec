// Restores snapshots. The decoder is large, so it is imported only when there is a snapshot.
import {
  type BoardDefinition,
  CHIPS,
  type ChipDefinition,
  Machine,
  MachineError,
  type MachineOptions,
  type Snapshot,
} from '@am186/system';
import { UsageError, withFileName } from './errors.js';
import { type Files, readFile } from './files.js';

/**
 * Restores the machine in a snapshot file. `chip` and `board`, if given, must match the snapshot.
 */
export async function restoreMachine(
  files: Files,
  name: string,
  options: MachineOptions,
  ownChips: readonly ChipDefinition[],
): Promise<Machine> {
  const { decodeSnapshot, MAX_SNAPSHOT_FILE_SIZE } = await import('@am186/system/snapshot-file');
  const content = readFile(files, name, MAX_SNAPSHOT_FILE_SIZE, 'a snapshot');
  const snapshot = decodeSnapshot(content, { name });
  const chip = options.chip ?? chipOf(snapshot, name, ownChips);
  const board = options.board ?? (await boardIn(snapshot, name));
  return withFileName(name, () => Machine.restore(snapshot, { ...options, chip, board }));
}

function chipOf({ chip }: Snapshot, name: string, ownChips: readonly ChipDefinition[]) {
  const known = [...CHIPS, ...ownChips].find((definition) => definition.name === chip);
  if (known !== undefined) return known;
  throw new UsageError(
    `${name}: the snapshot is of the chip "${chip}", which is not built in, and a snapshot loads no module; give the module again, with --chip`,
  );
}

/** The board that the snapshot holds, if it came from a board file. */
async function boardIn(snapshot: Snapshot, name: string): Promise<BoardDefinition | undefined> {
  if (snapshot.board.hardware === undefined) return undefined;
  const { boardOfSnapshot } = await import('@am186/system/board-file');
  try {
    return boardOfSnapshot(snapshot);
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    throw new UsageError(
      `${name}: ${error.message}${snapshot.board.files ? ', with --board' : ''}`,
    );
  }
}
