// --restore and --save. The file format is a chunk of its own, which no other run loads.
import { type BoardDefinition, Machine, MachineError } from '@am186/system';
import { Destination } from '../destination.js';
import { UsageError } from '../errors.js';
import { readFile } from '../files.js';
import { boardIn } from './board.js';
import type { RunOptions } from './options.js';

const loadFormat = () => import('@am186/system/snapshot-file');

/** The machine in a snapshot file. `chip` and `board`, if given, must be those that it names. */
export async function restoreMachine(
  name: string,
  { chip, engine }: RunOptions,
  given: BoardDefinition | string | undefined,
): Promise<Machine> {
  const { decodeSnapshot, MAX_SNAPSHOT_FILE_SIZE } = await loadFormat();
  const snapshot = decodeSnapshot(readFile(name, MAX_SNAPSHOT_FILE_SIZE, 'a snapshot'), { name });
  const board = given ?? (await boardIn(snapshot, name));
  return naming(name, () => Machine.restore(snapshot, { chip, board, engine }));
}

/** Checks the destination now, and gives the function that saves a machine there. */
export async function prepareSave(
  name: string,
  inputs: readonly string[],
): Promise<(machine: Machine) => void> {
  if (name === '') throw new UsageError('the name of the --save file is empty');
  const destination = new Destination(name, inputs);
  const { encodeSnapshot } = await loadFormat();
  return (machine) => destination.write(naming(name, () => encodeSnapshot(machine.save())));
}

function naming<Result>(name: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof MachineError ? new UsageError(`${name}: ${error.message}`) : error;
  }
}
