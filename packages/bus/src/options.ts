import { checkChoice, checkWhole } from './checks.js';

/** What differs between chips and boards. */
export interface BusOptions {
  /** The width of the data bus: 16 on a 186, 8 on a 188. Default: 16. */
  readonly width?: 8 | 16;
  /** What PRL reads. Default: 2000h, or 2100h on the 8-bit bus. */
  readonly releaseLevel?: number;
  /** What RESCON latches at reset. Default: 0. */
  readonly resetConfiguration?: number;
  /** Whether PRL and RESCON exist, which identify the chip and the board. Default: true. */
  readonly hasIdentity?: boolean;
  /**
   * Whether RELREG has ET, which must be set for ESC to trap. Default: false, and ESC always traps.
   */
  readonly switchesEscapeTrap?: boolean;
  /** Whether ESC traps even while ET is clear. ET can still be written and read. Default: false. */
  readonly alwaysTrapsEscape?: boolean;
}

/** Fills in the defaults, and throws a RangeError for a bad option. */
export function resolveOptions({
  width = 16,
  releaseLevel = width === 8 ? 0x2100 : 0x2000,
  resetConfiguration = 0,
  hasIdentity = true,
  switchesEscapeTrap = false,
  alwaysTrapsEscape = false,
}: BusOptions): Required<BusOptions> {
  return {
    width: checkChoice('width', width, [8, 16]),
    releaseLevel: checkWhole('releaseLevel', releaseLevel, 0, 0xffff),
    resetConfiguration: checkWhole('resetConfiguration', resetConfiguration, 0, 0xffff),
    hasIdentity: checkChoice('hasIdentity', hasIdentity, [true, false]),
    switchesEscapeTrap: checkChoice('switchesEscapeTrap', switchesEscapeTrap, [true, false]),
    alwaysTrapsEscape: checkChoice('alwaysTrapsEscape', alwaysTrapsEscape, [true, false]),
  };
}
