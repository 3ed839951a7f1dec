// The runs that boot the monitor: with no image, with a program, and with --monitor.
import { placeImage, symbolsOf } from '@am186/images';
import { loadMonitor, loadProgram, loadUnderMonitor } from '@am186/monitor';
import { type Machine, MachineError } from '@am186/system';
import { UsageError } from './errors.js';
import type { Firmware } from './image-files.js';
import type { Loaded } from './load-images.js';
import type { Setup } from './setup.js';
import type { Placement } from './symbols.js';

/**
 * Loads the monitor alone. A failure is returned as `fault`, not thrown, because a persistent ROM
 * may yet replace the monitor.
 */
export function loadBareMonitor(machine: Machine): Loaded {
  try {
    loadMonitor(machine);
    return { files: [], fault: undefined, notes: [] };
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    return { files: [], fault: `${error.message}; name an image to run`, notes: [] };
  }
}

/** Loads the monitor and the program or image that it will start. Returns where that was loaded. */
export function loadWithMonitor(machine: Machine, given: Firmware, setup: Setup): Placement {
  if ('program' in given) {
    const { name, program } = given;
    return { ...loadProgram(machine, program, { name, args: setup.args }), program };
  }
  const [{ name, image, address, part }] = given;
  if (given.length > 1) throw new UsageError(`--monitor starts one image, not ${given.length}`);
  if (part !== undefined) {
    throw new UsageError(`${name}: --monitor takes an address after @, and "${part}" is none`);
  }
  const placed = address === undefined ? image : placeImage(image, address, { name });
  const entry = setup.entry ?? placed.entry;
  if (entry === undefined) {
    throw new UsageError(`${name}: --monitor needs a start record, or else --entry SEG:OFF`);
  }
  loadUnderMonitor(machine, { ...placed, entry }, { name });
  const symbols = symbolsOf(placed);
  return { pieces: placed.segments, symbols: symbols && [symbols], images: given };
}
