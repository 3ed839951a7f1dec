import { NEVER } from '@am186/device';

/** The cycle of a command sequence that the next write is. */
type Cycle = 'first-unlock' | 'second-unlock' | 'command' | 'data';

interface ProgramState {
  phase: 'idle' | 'running' | 'failed';
  address: number;
  value: number;
  endsAt: number;
}

export interface EraseState {
  /** In `window`, a sector erase waits for more sectors. `sectors` and `chip` are running erases. */
  phase: 'idle' | 'window' | 'sectors' | 'suspending' | 'suspended' | 'chip';
  /** A bit for each sector. */
  sectors: number;
  /** When this phase ends. */
  endsAt: number;
  /** The clocks of erasing that remain when a suspended erase is resumed. */
  left: number;
}

/** One chip's state apart from its cells. */
export interface ChipState {
  cycle: Cycle;
  /** Whether 80h has been written, so that the next command is an erase. */
  isEraseSetUp: boolean;
  isAutoselect: boolean;
  /** DQ6 and DQ2, as the next status read returns them. */
  toggles: number;
  program: ProgramState;
  erase: EraseState;
  /** When the chip is ready again after RESET cut an operation short. */
  recoversAt: number;
}

export function noErase(): EraseState {
  return { phase: 'idle', sectors: 0, endsAt: NEVER, left: 0 };
}

/** A chip that is reading its array. */
export function idleChip(): ChipState {
  return {
    cycle: 'first-unlock',
    isEraseSetUp: false,
    isAutoselect: false,
    toggles: 0,
    program: { phase: 'idle', address: 0, value: 0, endsAt: NEVER },
    erase: noErase(),
    recoversAt: NEVER,
  };
}
