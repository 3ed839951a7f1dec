import { readImage } from '@am186/images';
import { Machine, MachineError } from '@am186/system';
import { DEMO_ROM } from '../built-in.js';
import { UsageError } from '../errors.js';
import { readFile } from '../files.js';
import { type ImageFile, readImageFiles } from '../image-files.js';
import type { RunOptions } from './options.js';
import { prepareSave, restoreMachine } from './snapshots.js';

const MAX_INPUT_FILE_SIZE = 16 * 1024 * 1024;

/** A run that is ready for its first clock. */
export interface Prepared {
  readonly machine: Machine;
  /** Writes the --save file, if there is to be one. */
  readonly save: ((machine: Machine) => void) | undefined;
}

/** Builds and loads the machine, or restores it. All bad input is found here. */
export async function prepare(images: readonly string[], options: RunOptions): Promise<Prepared> {
  const { restore, chip, board, engine } = options;
  if (restore !== undefined && (images.length > 0 || options.entry !== undefined)) {
    const other = images.length > 0 ? `an image (${images[0]})` : '--entry';
    throw new UsageError(`--restore cannot go with ${other}: a snapshot holds the whole machine`);
  }
  const machine =
    restore === undefined
      ? new Machine({ chip, board, engine })
      : await restoreMachine(restore, options);
  for (const silence of options.silence ?? []) machine.silence(silence);

  const files = readImageFiles(images);
  const inputs = files.map(({ name }) => name);
  if (restore === undefined) loadAndStart(machine, files, options);
  if (options.input !== undefined) {
    machine.console.send(readFile(options.input, MAX_INPUT_FILE_SIZE, 'an --input file'));
    inputs.push(options.input);
  }
  const save = options.save === undefined ? undefined : await prepareSave(options.save, inputs);
  return { machine, save };
}

function loadAndStart(machine: Machine, given: readonly ImageFile[], { entry }: RunOptions): void {
  const files = given.length > 0 ? given : [{ name: 'the demo ROM', image: readImage(DEMO_ROM) }];
  for (const { image, ...options } of files) machine.load(image, options);
  try {
    machine.start(entry);
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    const names = files.map(({ name }) => name).join(', ');
    throw new UsageError(
      `${names}: ${error.message}; move them with IMAGE@ADDRESS, or start with --entry SEG:OFF`,
    );
  }
}
