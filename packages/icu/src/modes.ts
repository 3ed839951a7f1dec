// The registers and the sources of master mode and slave mode. Throughout this package a source is
// represented by its bit in REQST, INSERV and IMASK, so a set of sources is one number. Between
// sources on the same priority level, the lower bit wins.

import { type Field, type Register, type RegisterWith, register } from '@am186/device';
import * as master from './registers.js';
import * as slave from './slave-registers.js';

export const NO_SOURCE = 0;

/** One source of interrupts. */
interface Source {
  readonly name: string;
  readonly bit: number;
  readonly control: RegisterWith<master.ControlField>;
}

/** Master mode or slave mode. */
export interface Mode {
  readonly isSlave: boolean;
  readonly sources: readonly Source[];
  readonly byOffset: readonly (Register | undefined)[];
}

/** Every register, those of master mode first. */
const REGISTERS: readonly Register[] = [
  master.EOI,
  master.POLL,
  master.POLLST,
  master.IMASK,
  master.PRIMSK,
  master.INSERV,
  master.REQST,
  master.INTSTS,
  master.TCUCON,
  master.DMA0CON,
  master.DMA1CON,
  master.I0CON,
  master.I1CON,
  master.I2CON,
  master.I3CON,
  master.I4CON,
  master.WDCON,
  master.SPICON,
  slave.INTVEC,
  slave.SLAVE_EOI,
  slave.SLAVE_IMASK,
  slave.SLAVE_INSERV,
  slave.SLAVE_REQST,
  slave.T0INTCON,
  slave.T1INTCON,
  slave.T2INTCON,
];

const { REQST, INTSTS } = master;
const { SLAVE_REQST } = slave;

/** Master mode: the unit interrupts the processor directly. */
export const MASTER: Mode = mode('master', [
  source('the timers', REQST.TMR, master.TCUCON),
  source('DMA 0', REQST.D0, master.DMA0CON),
  source('DMA 1', REQST.D1, master.DMA1CON),
  source('INT0', REQST.I0, master.I0CON),
  source('INT1', REQST.I1, master.I1CON),
  source('INT2', REQST.I2, master.I2CON),
  source('INT3', REQST.I3, master.I3CON),
  source('INT4', REQST.I4, master.I4CON),
  source('the watchdog', REQST.WD, master.WDCON),
  source('the serial port', REQST.SPI, master.SPICON),
]);

/** The unit asks an external controller for service. */
export const SLAVE: Mode = mode('slave', [
  source('timer 0', SLAVE_REQST.TMR0, slave.T0INTCON),
  source('DMA 0', SLAVE_REQST.D0, master.DMA0CON),
  source('DMA 1', SLAVE_REQST.D1, master.DMA1CON),
  source('timer 1', SLAVE_REQST.TMR1, slave.T1INTCON),
  source('timer 2', SLAVE_REQST.TMR2, slave.T2INTCON),
]);

/** The sources that a smaller controller may lack, by the names of their pins. */
const OPTIONAL_SOURCES = new Map([
  ['INT4', REQST.I4.mask],
  ['WDT', REQST.WD.mask],
  ['SPI', REQST.SPI.mask],
]);

/** The registers and sources of one variant of the controller. */
export interface Layout {
  readonly registers: readonly Register[];
  readonly master: Mode;
  readonly slave: Mode;
  /** The set of sources that it lacks. */
  readonly absent: number;
}

/** The DMA channels' bits in REQST, which are the same in both modes. */
export const DMA_SOURCES: number = REQST.D0.mask | REQST.D1.mask;

/**
 * The layout for the unit's options. Each source in `without` loses its control register and its
 * bit in IMASK, INSERV and REQST.
 */
export function layoutOf(without: readonly string[], writableDmaRequests: boolean): Layout {
  if (!Array.isArray(without) || !without.every((name) => OPTIONAL_SOURCES.has(name))) {
    const given = JSON.stringify(without);
    throw new RangeError(`without must be a list of "INT4", "WDT" or "SPI", not ${given}`);
  }
  if (typeof writableDmaRequests !== 'boolean') {
    const given = JSON.stringify(writableDmaRequests);
    throw new RangeError(`writableDmaRequests must be true or false, not ${given}`);
  }
  let absent = 0;
  for (const [name, bit] of OPTIONAL_SOURCES) if (without.includes(name)) absent |= bit;

  const gone: Register[] = MASTER.sources
    .filter(({ bit }) => bit & absent)
    .map(({ control }) => control);
  const bySource: Register[] = [master.IMASK, master.INSERV, REQST];
  const registers = REGISTERS.filter((one) => !gone.includes(one)).map((one) => {
    const kept = absent !== 0 && bySource.includes(one) ? withoutBits(one, absent) : one;
    const isWritable = writableDmaRequests && one.offset === REQST.offset;
    return isWritable ? withWritableBits(kept, DMA_SOURCES) : kept;
  });
  const sources = MASTER.sources.filter(({ bit }) => (bit & absent) === 0);
  return {
    registers,
    master: mode('master', sources, registers),
    slave: mode('slave', SLAVE.sources, registers),
    absent,
  };
}

function withoutBits(original: Register, bits: number): Register {
  const kept = original.fields.filter(({ mask }) => (mask & bits) === 0);
  const reset = original.reset === undefined ? undefined : original.reset & ~bits;
  return withFields({ ...original, reset }, kept);
}

function withWritableBits(original: Register, bits: number): Register {
  const fields = original.fields.map(
    (field): Field => (field.mask & bits ? { ...field, access: 'read-write' } : field),
  );
  return withFields(original, fields);
}

function withFields(original: Register, fields: readonly Field[]): Register {
  const byName = Object.fromEntries(fields.map((field) => [field.name, field]));
  return register(original.name, { ...original, fields: byName });
}

/** The interrupt types of master mode, in default priority order. `timer` is a bit of INTSTS. */
const TYPES = [
  { type: 0x08, bit: REQST.TMR.mask, timer: INTSTS.TMR0.mask },
  { type: 0x12, bit: REQST.TMR.mask, timer: INTSTS.TMR1.mask },
  { type: 0x13, bit: REQST.TMR.mask, timer: INTSTS.TMR2.mask },
  { type: 0x0a, bit: REQST.D0.mask, timer: 0 },
  { type: 0x0b, bit: REQST.D1.mask, timer: 0 },
  { type: 0x0c, bit: REQST.I0.mask, timer: 0 },
  { type: 0x0d, bit: REQST.I1.mask, timer: 0 },
  { type: 0x0e, bit: REQST.I2.mask, timer: 0 },
  { type: 0x0f, bit: REQST.I3.mask, timer: 0 },
  { type: 0x10, bit: REQST.I4.mask, timer: 0 },
  { type: 0x11, bit: REQST.WD.mask, timer: 0 },
  { type: 0x14, bit: REQST.SPI.mask, timer: 0 },
];

/** The type of a source in master mode. `timers` holds the timers' requests, as INTSTS does. */
export function typeOf(bit: number, timers: number): number {
  for (const entry of TYPES) {
    if (entry.bit === bit && (entry.timer === 0 || entry.timer & timers)) return entry.type;
  }
  return 0;
}

/** The source that a type names in master mode, or `NO_SOURCE`. */
export function sourceOfType(type: number): number {
  for (const entry of TYPES) if (entry.type === type) return entry.bit;
  return NO_SOURCE;
}

/** The source that wins a tie within a set (its lowest bit), or `NO_SOURCE` if the set is empty. */
export function firstOf(set: number): number {
  return set & -set;
}

/** The position of a source's bit. */
export function indexOf(bit: number): number {
  return 31 - Math.clz32(bit);
}

/** The name of a source in messages. */
export function nameOf({ sources }: Mode, bit: number): string | undefined {
  return sources.find((candidate) => candidate.bit === bit)?.name;
}

function source(name: string, field: Field, control: Source['control']): Source {
  return { name, bit: field.mask, control };
}

function mode(name: string, sources: readonly Source[], registers = REGISTERS): Mode {
  const own = registers.filter(({ mode = name }) => mode === name);
  const length = Math.max(...REGISTERS.map(({ offset }) => offset)) + 1;
  const byOffset = Array.from({ length }, (_, at) => own.find(({ offset }) => offset === at));
  return { isSlave: name === 'slave', sources, byOffset };
}
