import { readImage } from '@am186/images';
import { Machine, MachineError } from '@am186/system';
import { DEMO_ROM } from '../built-in.js';
import { messageLine, UsageError } from '../errors.js';
import { readFile } from '../files.js';
import { type ImageFile, readImageFiles } from '../images/image-files.js';
import { type Loaded, loadImages } from '../images/load.js';
import { openBoard } from './board.js';
import type { RunOptions } from './options.js';
import { type KeptPart, keepParts } from './persistence.js';
import { prepareSave, restoreMachine } from './snapshots.js';

const MAX_INPUT_FILE_SIZE = 16 * 1024 * 1024;

/** A run that is ready for its first clock. */
export interface Prepared {
  readonly machine: Machine;
  /** Writes the --save file, if there is to be one. */
  readonly save: ((machine: Machine) => void) | undefined;
  /** The parts that the board file keeps in files. */
  readonly kept: readonly KeptPart[];
}

/** Builds and loads the machine, or restores it. All bad input is found here. */
export async function prepare(images: readonly string[], options: RunOptions): Promise<Prepared> {
  const { restore, chip, engine } = options;
  if (restore !== undefined && (images.length > 0 || options.entry !== undefined)) {
    const other = images.length > 0 ? `an image (${images[0]})` : '--entry';
    throw new UsageError(`--restore cannot go with ${other}: a snapshot holds the whole machine`);
  }
  const boardFile = await openBoard(options.board);
  const board = boardFile?.board ?? options.board;
  const machine =
    restore === undefined
      ? new Machine({ chip, board, engine })
      : await restoreMachine(restore, options, board);
  for (const silence of options.silence ?? []) machine.silence(silence);

  const files = readImageFiles(images, options.swapBytes);
  const inputs = [...files.flatMap(({ paths }) => paths), ...(boardFile?.inputs ?? [])];
  if (options.input !== undefined) {
    machine.console.send(readFile(options.input, MAX_INPUT_FILE_SIZE, 'an --input file'));
    inputs.push(options.input);
  }
  const loaded = restore === undefined ? load(machine, files, options) : undefined;
  const kept = keepParts(machine, boardFile, {
    inputs: restore === undefined ? inputs : [...inputs, restore],
    save: options.save,
    filledFrom: restore !== undefined ? 'snapshot' : files.length > 0 ? 'images' : 'built-in ROM',
  });
  // Only now, since a kept part may hold the reset vector.
  if (loaded !== undefined) start(machine, loaded, options);
  const save = options.save === undefined ? undefined : await prepareSave(options.save, inputs);
  // Last, so that a call that is refused gets one line.
  const notes = [...(loaded?.notes ?? []), ...kept.flatMap(({ note }) => note ?? [])];
  for (const note of notes) process.stderr.write(messageLine(note));
  return { machine, save, kept };
}

function load(machine: Machine, given: readonly ImageFile[], { entry }: RunOptions): Loaded {
  const files =
    given.length > 0 ? given : [{ name: 'the demo ROM', paths: [], image: readImage(DEMO_ROM) }];
  return loadImages(machine, files, entry);
}

function start(machine: Machine, { files, fault }: Loaded, { entry }: RunOptions): void {
  try {
    machine.start(entry);
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    if (fault !== undefined) throw new UsageError(fault);
    const names = files.map(({ name }) => name).join(', ');
    throw new UsageError(
      `${names}: ${error.message}; move them with IMAGE@ADDRESS, or start with --entry SEG:OFF`,
    );
  }
}
