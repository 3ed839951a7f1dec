// A watch crystal against the board's clock. Whole seconds are split off, so products stay exact.

/** The crystal's cycles in a second. */
export const CRYSTAL_HERTZ = 32_768;

/** The whole cycles of the crystal in `clocks`. */
export function cyclesIn(clocks: number, hertz: number): number {
  const seconds = Math.floor(clocks / hertz);
  return seconds * CRYSTAL_HERTZ + Math.floor(((clocks % hertz) * CRYSTAL_HERTZ) / hertz);
}

/** The fewest clocks that hold `cycles` of the crystal. */
export function clocksFor(cycles: number, hertz: number): number {
  const seconds = Math.floor(cycles / CRYSTAL_HERTZ);
  return Math.ceil(seconds * hertz + ((cycles % CRYSTAL_HERTZ) * hertz) / CRYSTAL_HERTZ);
}
