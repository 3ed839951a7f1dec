// Every type of part that a board file can name: its fields, and how it is made from them.
import { type DeviceContext, hex, type PeripheralDevice } from '@am186/device';
import { parseAddress } from '@am186/images';
import {
  Button,
  Ds1302,
  Ds12885,
  Eeprom24c,
  Flash,
  Led,
  Pic82c59a,
  Psram,
  Rom,
  Sram,
  Stub,
  Uart16550,
} from '@am186/parts';
import * as z from 'zod';
import {
  address,
  fields,
  flag,
  frequency,
  level,
  mapOf,
  oneOf,
  plainAddress,
  size,
  text,
  upperCaseName,
  wholeNumber,
} from './values.js';

/** The fields that mean the same for every part that has them. */
export interface PartEntry {
  readonly type?: string;
  readonly module?: string;
  readonly options?: unknown;
  readonly select?: string;
  readonly at?: string;
  readonly space?: 'memory' | 'io';
  readonly lane?: 'low' | 'high';
  readonly pair?: boolean;
  readonly byteMode?: boolean;
  readonly persist?: string;
  readonly pins?: Readonly<Record<string, string>>;
}

export interface PartType {
  readonly names: readonly string[];
  readonly schema: z.ZodType<PartEntry>;
  /** Whether it needs a select or an address. */
  readonly isOnBus: boolean;
  /** `entry` is the output of `schema`. */
  make(context: DeviceContext, entry: PartEntry, busWidth: number): PeripheralDevice;
}

const ON_BUS = {
  select: upperCaseName('a chip select, such as UCS')
    .describe(
      'The chip select that the part is mapped under, such as UCS or PCS1. MCS is MCS0-MCS3',
    )
    .optional(),
  at: address.describe('A fixed address in place of a select. Always hexadecimal').optional(),
  space: oneOf('space', ['memory', 'io']).describe('Where "at" lies. Default: memory').optional(),
  lane: oneOf('lane', ['low', 'high'])
    .describe('The half of the 16-bit bus that a byte-wide part is on')
    .optional(),
};

const pins = mapOf('a map such as { irq: INT0 }', upperCaseName('a pin, such as INT0 or part.pin'))
  .describe("What each of the part's pins goes to: a pin of the chip, or part.pin")
  .optional();
const persist = text("a file's name")
  .describe('A file that keeps the contents between runs, relative to this one')
  .optional();
const start = text('a date and time, such as 1999-12-31T23:59:50')
  .describe('The date and time at power-up, such as 1999-12-31T23:59:50')
  .optional();
const sized = { ...ON_BUS, size: size.describe('In bytes, such as 128K') };
const byte = wholeNumber(0xff);

function partType<const Name extends string, Shape extends Record<string, z.ZodType>>(
  names: readonly Name[],
  shape: Shape,
  make: (
    context: DeviceContext,
    entry: z.output<z.ZodObject<Shape>> & { type: Name },
    busWidth: number,
  ) => PeripheralDevice,
): PartType {
  const schema = fields('a part', { type: oneOf('type', names), ...shape, pins });
  // The cast is needed because one array type cannot tie each schema's output to its `make`.
  return { names, schema, isOnBus: 'select' in shape, make } as PartType;
}

export const PART_TYPES: readonly PartType[] = [
  partType(['sram'], { ...sized, persist }, (context, { size }) => new Sram(context, { size })),
  partType(['psram'], sized, (context, { size }) => new Psram(context, { size })),
  partType(['rom'], sized, (context, { size }) => new Rom(context, { size })),
  partType(
    ['am29f010', 'am29f010b', 'am29f040'],
    {
      ...ON_BUS,
      pair: flag.describe('Two chips, one on each half of the 16-bit bus').optional(),
      persist,
    },
    (context, { type, pair }) => new Flash(context, { type, pair }),
  ),
  partType(
    ['am29f400t', 'am29f400b'],
    {
      ...ON_BUS,
      byteMode: flag.describe('BYTE# is tied low. Default: only on an 8-bit bus').optional(),
      persist,
    },
    (context, { type, byteMode }, busWidth) =>
      new Flash(context, { type, byteMode: byteMode ?? busWidth === 8 }),
  ),
  partType(
    ['uart16550'],
    { ...ON_BUS, clock: frequency.describe('Its crystal. Default: 1.8432MHz').optional() },
    (context, { clock }) => new Uart16550(context, { hertz: clock }),
  ),
  partType(['82c59a'], ON_BUS, (context) => new Pic82c59a(context)),
  partType(
    ['ds12885'],
    {
      ...ON_BUS,
      start,
      addressing: oneOf('addressing', ['indexed', 'direct'])
        .describe('An index and a data port (the default), or 128 addresses')
        .optional(),
      persist,
    },
    (context, { start, addressing }) => new Ds12885(context, { start, addressing }),
  ),
  partType(['ds1302'], { start, persist }, (context, { start }) => new Ds1302(context, { start })),
  partType(
    ['24c01', '24c02', '24c04', '24c08', '24c16', '24c32', '24c64', '24c128', '24c256', '24c512'],
    { address: wholeNumber(7).describe('The levels of A2-A0. Default: 0').optional(), persist },
    (context, { type, address }) => new Eeprom24c(context, { type, address }),
  ),
  partType(['led'], {}, (context) => new Led(context)),
  partType(
    ['button'],
    { pressed: level.describe('The level while it is held. Default: low').optional() },
    (context, { pressed }) => new Button(context, { pressed }),
  ),
  partType(
    ['stub'],
    {
      ...sized,
      answers: mapOf(
        'a map such as { 0: 55h }',
        z
          .preprocess(
            (value) => (Array.isArray(value) ? value : [value]),
            z.array(byte).min(1, 'is empty; give a byte, or a list of bytes'),
          )
          .meta({ type: ['array', 'string', 'number'] }),
        plainAddress,
      )
        .describe('What each hexadecimal offset reads as: a byte, or a list of bytes in turn')
        .optional(),
      otherwise: byte.describe('What every other offset reads as. Default: FFh').optional(),
    },
    (context, { size, answers = {}, otherwise }) => {
      const byOffset = Object.entries(answers).map(([at, bytes]) => [parseAddress(at), bytes]);
      const last = Math.max(0, ...Object.keys(answers).map((at) => parseAddress(at)));
      if (last >= size) {
        throw new RangeError(
          `the answer at offset ${hex(last, 2)} is past the stub's last offset, ${hex(size - 1, 2)}`,
        );
      }
      return new Stub(context, { size, answers: Object.fromEntries(byOffset), otherwise });
    },
  ),
];

/** A part of the user's own. */
export const MODULE_PART: z.ZodType<PartEntry> = fields('a part', {
  module: text("a file's name").describe('A JavaScript module, relative to this file. It is run'),
  options: z.unknown().describe("Passed to the module's default export").optional(),
  ...ON_BUS,
  pins,
});

export function typeNamed(name: string | undefined): PartType | undefined {
  return PART_TYPES.find(({ names }) => names.some((known) => known === name));
}
