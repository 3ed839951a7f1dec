import type { Silence } from '@am186/device';
import type { Entry, Symbols } from '@am186/images';
import { type ChipDefinition, Machine, MachineError, type MachineOptions } from '@am186/system';
import type { BoardFile } from '@am186/system/board-file';
import { notesOnClock } from './board.js';
import { openChipAndBoard } from './chip.js';
import { UsageError } from './errors.js';
import type { FilesAndModules } from './files.js';
import { type Firmware, readImageFiles } from './image-files.js';
import { type Loaded, loadImages } from './load-images.js';
import { loadBareMonitor, loadWithMonitor } from './monitor.js';
import { restoreMachine } from './restore.js';
import type { Setup } from './setup.js';
import { type Placement, placementOf, readSymbolFiles } from './symbols.js';

/** How the machine is to run. */
export interface LaunchOptions extends Pick<MachineOptions, 'engine'> {
  readonly silence?: readonly Silence[];
  /** Chips that are already loaded, which the setup or a snapshot may name. */
  readonly ownChips?: readonly ChipDefinition[];
  /** Called when a new machine has been built, before anything is loaded into it. */
  readonly beforeLoad?: (machine: Machine, boardFile: BoardFile | undefined) => void;
}

/** A machine with its firmware in it. */
export interface Launched {
  readonly machine: Machine;
  readonly boardFile: BoardFile | undefined;
  readonly symbols: Symbols | undefined;
  /** Where the firmware went, for maps that come later. */
  readonly placement: Placement;
  /** Where execution starts after a reset, if not at the reset vector. */
  readonly entry: Entry | undefined;
  /** Notes for the user about the files. */
  readonly notes: readonly string[];
  /**
   * Sets the start address. It is a separate step so that the caller can first load persistent
   * parts.
   */
  start(): void;
}

/** Builds and loads a machine, or restores it. Bad files and arguments throw one-line errors. */
export async function launch(
  setup: Setup,
  files: FilesAndModules,
  { engine, silence = [], ownChips = [], beforeLoad }: LaunchOptions = {},
): Promise<Launched> {
  const { restore } = setup;
  checkRestore(setup);
  const { chip, board, boardFile } = await openChipAndBoard(files, setup, ownChips);
  const options = { chip, board, engine };
  const machine =
    restore === undefined
      ? new Machine(options)
      : await restoreMachine(files, restore, options, ownChips);
  for (const one of silence) machine.silence(one);
  if (restore === undefined) beforeLoad?.(machine, boardFile);

  const given = readImageFiles(files, setup);
  if (setup.args !== undefined && !('program' in given)) {
    throw new UsageError('--args needs a program: a .COM, .EXE or AMD LPD file');
  }
  const { loaded, placement = {} } = restore === undefined ? load(machine, given, setup) : {};
  const symbolNotes: string[] = [];
  const onNote = (note: string) => symbolNotes.push(note);
  return {
    machine,
    boardFile,
    symbols: readSymbolFiles(files, setup.symbols, placement, { ...setup, onNote }),
    placement,
    // Under the monitor, a reset starts the monitor, which then jumps to the entry point.
    entry: loaded && setup.entry,
    notes: [
      ...(boardFile ? notesOnClock(machine, `${setup.board}`) : []),
      ...(loaded?.notes ?? []),
      ...symbolNotes,
    ],
    start: () => loaded && start(machine, loaded, setup.entry),
  };
}

function checkRestore({ restore, images, entry, monitor }: Setup): void {
  if (restore === undefined) return;
  const other =
    images.length > 0 ? `an image (${images[0]})` : entry ? '--entry' : monitor && '--monitor';
  if (!other) return;
  throw new UsageError(`--restore cannot go with ${other}: a snapshot holds the whole machine`);
}

/**
 * Loads the firmware. The result has `loaded` only if the caller, not the monitor, must start it.
 */
function load(
  machine: Machine,
  given: Firmware,
  setup: Setup,
): { loaded?: Loaded; placement?: Placement } {
  if (!('program' in given)) {
    if (given.length === 0) return { loaded: loadBareMonitor(machine) };
    if (!setup.monitor) {
      const loaded = loadImages(machine, given, setup.entry);
      return { loaded, placement: placementOf(loaded.files) };
    }
  }
  return { placement: loadWithMonitor(machine, given, setup) };
}

function start(machine: Machine, { files, fault }: Loaded, entry: Entry | undefined): void {
  try {
    machine.start(entry);
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    if (fault !== undefined) throw new UsageError(fault);
    const names = files.map(({ name }) => name).join(', ') || 'the persistent boot ROM';
    throw new UsageError(
      `${names}: ${error.message}; move them with IMAGE@ADDRESS, or start with --entry SEG:OFF`,
    );
  }
}
