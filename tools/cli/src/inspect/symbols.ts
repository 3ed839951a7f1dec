import type { Symbols } from '@am186/images';
import {
  notesOnLines,
  type Placement,
  type ProgramFile,
  placementOf,
  readSymbolFiles,
} from '@am186/launch';
import { messageLine } from '../errors.js';
import { Disk } from '../files.js';
import type { Opened } from './open.js';
import type { InspectOptions } from './options.js';
import { asLoaded } from './program.js';

/** The symbols of the images and of `--symbols`. A program's are placed as in its listing. */
export function symbolsFor(
  opened: Opened | ProgramFile,
  images: readonly string[],
  { symbols, sourceDir }: InspectOptions,
): Symbols | undefined {
  const placement: Placement =
    'program' in opened
      ? { loadSegment: (asLoaded(opened).pieces[0].address ?? 0) / 16, program: opened.program }
      : placementOf(opened.files);
  const onNote = (note: string) => process.stderr.write(messageLine(note));
  const found = readSymbolFiles(new Disk(), symbols, placement, { images, sourceDir, onNote });
  for (const note of notesOnLines(placement)) onNote(note);
  return found;
}
