import type { BoardDefinition } from './board.js';
import { generic } from './boards/generic.js';
import type { ChipDefinition } from './chip.js';
import { am186er, am188er } from './chips/am186er.js';

/** The built-in chips. The first is the default. */
export const CHIPS: readonly ChipDefinition[] = [am186er, am188er];

/** The built-in boards. The first is the default. */
export const BOARDS: readonly BoardDefinition[] = [generic];
