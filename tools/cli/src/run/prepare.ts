import { readImage } from '@am186/images';
import { Machine, MachineError } from '@am186/system';
import { DEMO_ROM } from '../built-in.js';
import { UsageError } from '../errors.js';
import { readFile } from '../files.js';
import { readImageFiles } from '../image-files.js';
import type { RunOptions } from './options.js';

const MAX_INPUT_FILE_SIZE = 16 * 1024 * 1024;

/** Builds and loads the machine, ready for its first clock. All bad input is found here. */
export function prepareMachine(images: readonly string[], options: RunOptions): Machine {
  const machine = new Machine({ chip: options.chip, board: options.board });
  const files =
    images.length > 0
      ? readImageFiles(images)
      : [{ name: 'the demo ROM', image: readImage(DEMO_ROM) }];
  for (const { name, image } of files) machine.load(image, { name });

  try {
    machine.start(options.entry);
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    const names = files.map(({ name }) => name).join(', ');
    throw new UsageError(`${names}: ${error.message}; give one with --entry SEG:OFF`);
  }

  if (options.input !== undefined) {
    machine.console.send(readFile(options.input, MAX_INPUT_FILE_SIZE, 'an --input file'));
  }
  return machine;
}
