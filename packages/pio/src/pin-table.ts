/** The normal function of each pin, by PIO number. */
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

/** The name of an inner pin, which is the normal function of a shared pin. */
export type PioFunction = (typeof PIO_FUNCTIONS)[number];

/** The name of a pad, `PIO0` to `PIO31`. */
export type PioPad = `PIO${Extract<keyof typeof PIO_FUNCTIONS, `${number}`>}`;

/** The pins whose weak pull is down. All others have a pull-up. */
export const PULLED_DOWN: readonly PioFunction[] = ['TMROUT0', 'TMROUT1', 'SRDY', 'SDEN0', 'SDEN1'];

/** What each input of a unit sees while its pin is a PIO. */
export const CUT_OFF_LEVELS: Readonly<Partial<Record<PioFunction, 'low' | 'high'>>> = {
  TMRIN0: 'high',
  TMRIN1: 'high',
  RXD: 'high',
  SRDY: 'low',
  DRQ0: 'low',
  DRQ1: 'low',
  INT2: 'low',
  INT4: 'low',
};

/** The pins that start in their normal function if ADEN is low at reset. */
export const ENABLED_BY_ADEN: readonly PioFunction[] = ['UZI', 'S6'];
