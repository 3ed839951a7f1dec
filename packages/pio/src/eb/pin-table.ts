type Bit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;

/** The name of a pad, `P1.0` to `P2.7`. */
export type PortPad = `P${1 | 2}.${Bit}`;

/** The name of an inner pin, to which a unit connects. */
export type PortFunction =
  | `GCS${Bit}`
  | 'RXD1'
  | 'RXD1_OUT'
  | 'TXD1'
  | 'BCLK1'
  | 'SINT1'
  | 'CTS1'
  | 'BCLK0';

/** One pin of a port. */
export interface PortPinSpec {
  /** What the port can do with the pin. */
  readonly kind: 'output' | 'input' | 'bidirectional' | 'open-drain';
  /** A unit's output, which has the pad while the pin's bit of PxCON is 1. */
  readonly output?: PortFunction;
  /** A unit's input, which the pad always reaches. */
  readonly input?: PortFunction;
}

/** The pins of port 1, by bit. */
export const PORT1_PINS: readonly PortPinSpec[] = ([0, 1, 2, 3, 4, 5, 6, 7] as const).map(
  (bit) => ({ kind: 'output', output: `GCS${bit}` }),
);

/** The pins of port 2, by bit. */
export const PORT2_PINS: readonly PortPinSpec[] = [
  // In mode 0, serial channel 1 also sends on its RXD pin.
  { kind: 'bidirectional', input: 'RXD1', output: 'RXD1_OUT' },
  { kind: 'output', output: 'TXD1' },
  { kind: 'input', input: 'BCLK1' },
  { kind: 'output', output: 'SINT1' },
  { kind: 'input', input: 'CTS1' },
  { kind: 'input', input: 'BCLK0' },
  { kind: 'open-drain' },
  { kind: 'open-drain' },
];
