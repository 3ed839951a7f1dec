// Where the sections of a GNU link lie while the firmware runs. The linker knows nothing of segments:
// a virtual address may be physical or an offset in a segment, and a load address may be the place
// itself or that of a copy in ROM. docs/image-formats.md states the rules that tell them apart.

import { MEMORY_SIZE } from '../address.js';
import { PARAGRAPH_SIZE } from '../programs/program.js';
import { RESET_VECTOR } from '../reset-code.js';

/** An output section that takes up memory. */
export interface Section {
  readonly kind: 'code' | 'constants' | 'data' | 'bss';
  /** The virtual address, from which its symbols count. */
  readonly address: number;
  readonly loadAddress: number;
  readonly size: number;
}

const SEGMENT_SIZE = 0x10000;
/** UCS reaches down to here, and LCS up to here. */
export const ROM_START: number = MEMORY_SIZE / 2;

function distanceOf({ address, loadAddress }: Section): number {
  return loadAddress - address;
}

/**
 * The segment base if the section runs where it is loaded, or 0 if its addresses cannot be offsets.
 */
function baseInPlace(section: Section): number {
  const distance = distanceOf(section);
  const fitsSegment = section.address + section.size <= SEGMENT_SIZE;
  return fitsSegment && distance > 0 && distance % PARAGRAPH_SIZE === 0 ? distance : 0;
}

/** For each section, what to add to a virtual address in it to get the physical one at run time. */
export function findBases(sections: readonly Section[]): Map<Section, number> {
  const ofKind = (kind: Section['kind']) =>
    sections.filter((section) => section.kind === kind && section.size > 0);
  const [code, constants, data] = (['code', 'constants', 'data'] as const).map(
    (kind) => new Set(ofKind(kind).map(distanceOf)),
  );
  const mainCode = ofKind('code').sort((a, b) => b.size - a.size)[0];
  const isFlat = mainCode !== undefined && distanceOf(mainCode) === 0;
  // By default, ld keeps the previous section's distance from virtual to load address. A .bss with
  // a distance of its own was therefore placed with AT().
  const isPlacedBss = (section: Section) =>
    section.kind === 'bss' && ![code, constants, data].some((set) => set.has(distanceOf(section)));
  const placedBss = ofKind('bss').find(isPlacedBss);

  const baseOfData = (section: Section): number => {
    if (section.address + section.size > SEGMENT_SIZE) return 0;
    if (section.loadAddress < ROM_START) return isFlat ? 0 : baseInPlace(section);
    if (placedBss) return baseInPlace(placedBss);
    return !isFlat && code.has(distanceOf(section)) ? baseInPlace(section) : 0;
  };
  const baseOf = (section: Section): number => {
    if (isPlacedBss(section)) return baseInPlace(section);
    if (section.kind === 'data' || section.kind === 'bss') return baseOfData(section);
    const distance = distanceOf(section);
    if (data.has(distance) && !code.has(distance)) return baseOfData(section);
    // In a flat file, a section that is loaded elsewhere is copied to RAM, unless it is the reset
    // code.
    return isFlat && section.loadAddress < RESET_VECTOR ? 0 : baseInPlace(section);
  };
  return new Map(sections.map((section) => [section, baseOf(section)]));
}

/** The lowest address at which anything is loaded. */
export function startOf(sections: readonly Section[]): number {
  return sections
    .filter(({ kind, size }) => kind !== 'bss' && size > 0)
    .reduce((lowest, { loadAddress }) => Math.min(lowest, loadAddress), MEMORY_SIZE);
}
