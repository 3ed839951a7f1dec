/** No level. */
export const NONE = -1;
/** The lowest-priority level after ICW1, and the level of a spurious interrupt. */
export const IR7 = 7;

/** An 82C59A's state apart from its mask. A set of levels has one bit for each level. */
export interface PicState {
  /** The word that initialisation waits for. */
  awaits: 'ICW1' | 'ICW2' | 'ICW3' | 'ICW4' | 'nothing';
  icw1: number;
  icw2: number;
  icw3: number;
  icw4: number;
  /** The inputs that are high. */
  high: number;
  /** The high inputs that have risen since they were last acknowledged. */
  risen: number;
  isSpHigh: boolean;
  inService: number;
  /** The level with the lowest priority. */
  lowest: number;
  rotatesOnAutoEoi: boolean;
  isSpecialMask: boolean;
  readsInService: boolean;
  isPolled: boolean;
  /** The level that the poll command or the first acknowledge cycle chose, or `NONE`. */
  frozen: number;
  /** The acknowledge cycles so far: 0, 1, or 2 until INTA rises. */
  cycles: number;
  /** The current acknowledge is for this part, and not for another slave. */
  isAddressed: boolean;
  /** The slave that CAS0-2 select, or `NONE`. */
  slave: number;
}

/** The state at power-up. */
export const RESET_STATE: Readonly<PicState> = {
  awaits: 'ICW1',
  icw1: 0,
  icw2: 0,
  icw3: IR7,
  icw4: 0,
  high: 0,
  risen: 0,
  isSpHigh: true,
  inService: 0,
  lowest: IR7,
  rotatesOnAutoEoi: false,
  isSpecialMask: false,
  readsInService: false,
  isPolled: false,
  frozen: NONE,
  cycles: 0,
  isAddressed: false,
  slave: NONE,
};
