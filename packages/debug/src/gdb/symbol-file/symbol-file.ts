import { callFrameInformation, FRAME_FUNCTIONS } from '../frames.js';
import { dwarfSections } from './dwarf.js';
import { writeElf } from './elf.js';
import type { Outline } from './outline.js';

/** The file that the server offers to GDB. `entry` is where GDB's `load` puts the PC. */
export function symbolFile(outline: Outline, entry: number): Uint8Array {
  const code = [...outline.functions, ...outline.labels, ...FRAME_FUNCTIONS];
  const sections = { ...dwarfSections(outline), '.debug_frame': callFrameInformation() };
  return writeElf(code, sections, entry);
}
