import { existsSync, statSync } from 'node:fs';
import {
  isUserError,
  type Launched,
  launch,
  notesOnLines,
  readFile,
  readImageFiles,
  UsageError,
  withFileName,
} from '@am186/launch';
import type { Machine } from '@am186/system';
import { checkDebugging } from '../debug/options.js';
import { Destination } from '../destination.js';
import { Disk } from '../files.js';
import type { RunOptions } from './options.js';
import { fillRam, openPartFiles, type PartFile } from './persistence.js';

const MAX_INPUT_FILE_SIZE = 16 * 1024 * 1024;

/** A run that is ready for its first clock. */
export interface Prepared
  extends Pick<Launched, 'machine' | 'symbols' | 'entry' | 'notes' | 'placement'> {
  /** The IMAGE arguments. */
  readonly images: readonly string[];
  /** Writes the --save file, if there is to be one. */
  readonly save: ((machine: Machine) => void) | undefined;
  /** The content of the --script file. */
  readonly scriptContent: Uint8Array | undefined;
  /** The files of the board's persistent parts. */
  readonly partFiles: readonly PartFile[];
  /** Every file that the run reads, and the part and snapshot files that it writes. */
  readonly files: readonly string[];
}

/** Builds and loads the machine, or restores it. All bad input is found here. */
export async function prepare(images: readonly string[], options: RunOptions): Promise<Prepared> {
  const { restore } = options;
  checkDebugging(options);
  if (options.script !== undefined && options.until !== undefined) {
    throw new UsageError("--script cannot go with --until: make that text the script's last wait");
  }
  if (images.length === 0 && restore === undefined) checkOutputs(options);
  const disk = new Disk();
  const launched = await launch({ ...options, images }, disk, {
    ...options,
    beforeLoad: (machine, boardFile) =>
      fillRam(boardFile?.persistentParts(machine) ?? [], options.board ?? ''),
  });
  const { machine, boardFile } = launched;
  if (options.input !== undefined) {
    machine.console.send(readFile(disk, options.input, MAX_INPUT_FILE_SIZE, 'an --input file'));
  }
  const scriptContent =
    options.script === undefined
      ? undefined
      : (await import('./script.js')).readScript(disk, options.script);
  const partFiles = openPartFiles(boardFile?.persistentParts(machine) ?? [], {
    board: options.board ?? '',
    inputs: disk.used,
    save: options.save,
    filledFrom: restore !== undefined ? 'snapshot' : images.length > 0 ? 'images' : 'built-in ROM',
  });
  // Only now, since a persistent part may hold the reset vector.
  launched.start();
  // A run may save over the snapshot that it began from.
  const inputs = disk.used.filter((path) => path !== restore);
  const save = options.save === undefined ? undefined : await prepareSave(options.save, inputs);
  const notes = [...launched.notes, ...partFiles.flatMap(({ note }) => note ?? [])];
  const needsLines = options.gdb !== undefined || options.coverage !== undefined;
  if (needsLines) notes.push(...notesOnLines(launched.placement));
  const files = [...disk.used, ...partFiles.map(({ path }) => path), options.save ?? []];
  return { ...launched, images, notes, save, scriptContent, partFiles, files: files.flat() };
}

/**
 * Refuses to overwrite firmware. In `am186 run --vcd rom.bin` the user forgot the flag's file name,
 * so the image was taken as the output file.
 */
function checkOutputs({ save, vcd, traceFile, profileFile }: RunOptions): void {
  const outputs = {
    '--save': save,
    '--vcd': vcd,
    '--trace-file': traceFile,
    '--profile-file': profileFile,
  };
  for (const [flag, path] of Object.entries(outputs)) {
    if (path === undefined || !isFirmware(path)) continue;
    throw new UsageError(
      `${path}: ${flag} would overwrite this firmware; give the flag a file of its own`,
    );
  }
}

function isFirmware(path: string): boolean {
  // Reading a pipe would wait for a writer.
  if (!existsSync(path) || !statSync(path).isFile()) return false;
  try {
    readImageFiles(new Disk(), { images: [path] });
    return true;
  } catch (error) {
    if (isUserError(error)) return false;
    throw error;
  }
}

/** Checks the destination now, and returns the function that saves a machine there. */
async function prepareSave(name: string, inputs: readonly string[]) {
  if (name === '') throw new UsageError('the name of the --save file is empty');
  const destination = new Destination(name, inputs);
  const { encodeSnapshot } = await import('@am186/system/snapshot-file');
  return (machine: Machine) =>
    destination.write(withFileName(name, () => encodeSnapshot(machine.save())));
}
