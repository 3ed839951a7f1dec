import type { PinFunction } from './shared-pin.js';

/** The normal function of each pin of the Am186ER, by PIO number. */
export const PIO_FUNCTIONS = [
  'TMRIN1', // PIO0
  'TMROUT1', // PIO1
  'PCS6', // PIO2
  'PCS5', // PIO3
  'DT/R', // PIO4
  'DEN', // PIO5
  'SRDY', // PIO6
  'A17', // PIO7
  'A18', // PIO8
  'A19', // PIO9
  'TMROUT0', // PIO10
  'TMRIN0', // PIO11
  'DRQ0', // PIO12
  'DRQ1', // PIO13
  'MCS0', // PIO14
  'MCS1', // PIO15
  'PCS0', // PIO16
  'PCS1', // PIO17
  'PCS2', // PIO18
  'PCS3', // PIO19
  'SCLK', // PIO20
  'SDATA', // PIO21
  'SDEN0', // PIO22
  'SDEN1', // PIO23
  'MCS2', // PIO24
  'MCS3', // PIO25
  'UZI', // PIO26
  'TXD', // PIO27
  'RXD', // PIO28
  'S6', // PIO29
  'INT4', // PIO30
  'INT2', // PIO31
] as const;

/** The name of an inner pin of the Am186ER, which is the normal function of a shared pin. */
export type PioFunction = (typeof PIO_FUNCTIONS)[number];

/** The name of a pad, `PIO0` to `PIO31`. */
export type PioPad = `PIO${Extract<keyof typeof PIO_FUNCTIONS, `${number}`>}`;

/** One row of a `PioTable`. `Name` is the union of the names of functions and select lines. */
export interface PioPinSpec<Name extends string = string> {
  /** The pin's normal functions. Each gets an inner pin. */
  readonly functions: readonly PinFunction<Name>[];
  /** The direction of its weak pull. */
  readonly pull: 'up' | 'down';
  /** Its mode after reset. `normal-if-aden-low` is a pulled input unless ADEN is low. */
  readonly reset: 'input' | 'normal' | 'normal-if-aden-low';
}

/** What a chip has on each of its 32 pads. */
export type PioTable<Name extends string = string> = Readonly<Record<PioPad, PioPinSpec<Name>>>;

/** The names of the pads, by PIO number. */
export const PADS: readonly PioPad[] = PIO_FUNCTIONS.map((_, number) => `PIO${number}` as PioPad);

const PULLED_DOWN: readonly PioFunction[] = ['TMROUT0', 'TMROUT1', 'SRDY', 'SDEN0', 'SDEN1'];

const CUT_OFF_LEVELS: Partial<Record<PioFunction, 'low' | 'high'>> = {
  TMRIN0: 'high',
  TMRIN1: 'high',
  RXD: 'high',
  SRDY: 'low',
  DRQ0: 'low',
  DRQ1: 'low',
  INT2: 'low',
  INT4: 'low',
};

const RESET_MODES: Partial<Record<PioFunction, PioPinSpec['reset']>> = {
  'DT/R': 'normal',
  DEN: 'normal',
  SRDY: 'normal',
  A17: 'normal',
  A18: 'normal',
  A19: 'normal',
  UZI: 'normal-if-aden-low',
  S6: 'normal-if-aden-low',
};

/** The Am186ER's table, which is the default. Spread it to describe a chip that differs in a few pins. */
export const PIO_TABLE: PioTable<PioFunction> = Object.fromEntries(
  PIO_FUNCTIONS.map((name, number): [PioPad, PioPinSpec] => [
    PADS[number],
    {
      functions: [{ name, cutOffLevel: CUT_OFF_LEVELS[name] }],
      pull: PULLED_DOWN.includes(name) ? 'down' : 'up',
      reset: RESET_MODES[name] ?? 'input',
    },
  ]),
) as PioTable<PioFunction>;

/** The names of the select lines in a table, each once. */
export function selectLinesOf(table: PioTable): string[] {
  const lines = PADS.flatMap((pad) => table[pad].functions.map(({ selectedBy }) => selectedBy));
  return [...new Set(lines)].filter((line) => line !== undefined);
}
