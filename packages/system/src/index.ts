export type { BoardBuilder, BoardDefinition } from './board.js';
export { BOARDS, CHIPS } from './catalog.js';
export type { Chip, ChipContext, ChipDefinition } from './chip.js';
export {
  type LoadOptions,
  Machine,
  type MachineOptions,
  type RunLimits,
  type RunResult,
} from './machine.js';
export { MachineError } from './machine-error.js';
export type { SerialConsole } from './serial-console.js';
export type { Snapshot } from './snapshot/snapshot.js';
