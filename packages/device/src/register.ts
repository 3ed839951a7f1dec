import { checkCount, describeValue } from './checks.js';
import { hex } from './hex.js';

/**
 * What software can do with a field. A write-only field reads as 0. In the last two modes only the
 * device sets a bit: software clears it by writing the named value, and the other value leaves it.
 */
export type Access =
  | 'read-write'
  | 'read-only'
  | 'write-only'
  | 'write-0-to-clear'
  | 'write-1-to-clear';

/** A field as `bit` and `bits` declare it, before it has a name and a register. */
export interface FieldSpec {
  /** Its highest bit. */
  readonly high: number;
  /** Its lowest bit. */
  readonly low: number;
  /** A few words for the register reference and for debuggers. */
  readonly description?: string;
  /** @deprecated Use `description`. */
  readonly meaning: string;
  /** What a write by software does to it. */
  readonly access: Access;
}

/** Declares a field of several bits, highest first as the manual prints them. */
export function bits(
  high: number,
  low: number,
  description: string,
  access: Access = 'read-write',
): FieldSpec {
  return { high, low, description, meaning: description, access };
}

/** Declares a field of one bit. */
export function bit(
  position: number,
  description: string,
  access: Access = 'read-write',
): FieldSpec {
  return bits(position, position, description, access);
}

/** A field of a declared register, such as `SPCT.TXIE`. */
export interface Field extends FieldSpec {
  /** A few words for the register reference and for debuggers. */
  readonly description: string;
  /** The manual's name for it. */
  readonly name: string;
  /** The register that has it. */
  readonly register: Register;
  /** The offset of its register. */
  readonly offset: number;
  /** The field's bits, in place. */
  readonly mask: number;
  /** Picks this field out of a value of the whole register. */
  of(value: number): number;
  /** Moves a value of this field into its place in the register. */
  encode(value: number): number;
}

/** The argument of `register`. `Name` is the union of the field names. */
export interface RegisterSpec<Name extends string> {
  /** Its offset in bytes, from the base of the control block or of the part. */
  readonly offset: number;
  /** Its name in words. */
  readonly title: string;
  /** The value after reset. Leave it out where the manual says "undefined". */
  readonly reset?: number;
  /** What the bits outside every field always read as. Default: 0. */
  readonly fixed?: number;
  /** Its width in bits. Default: 16. */
  readonly width?: 8 | 16;
  /** Distinguishes registers that share an offset, such as `master` and `slave`. */
  readonly mode?: string;
  /** The fields by name, in the order in which they are to be shown. */
  readonly fields: Readonly<Record<Name, FieldSpec>>;
}

/** A declared register. It holds no value, so every device of a kind shares it. */
export interface Register {
  /** The manual's name for it. */
  readonly name: string;
  /** Its offset in bytes, from the base of the control block or of the part. */
  readonly offset: number;
  /** Its name in words. */
  readonly title: string;
  /** The value after reset, unless the chip leaves that undefined. */
  readonly reset: number | undefined;
  /** What the bits outside every field read as. */
  readonly fixed: number;
  /** Its width in bits. */
  readonly width: 8 | 16;
  /** Distinguishes registers that share an offset. */
  readonly mode: string | undefined;
  /** Its fields, in the order of their declaration. */
  readonly fields: readonly Field[];
  /**
   * All its bits as one field. That is faster on a hot path, since all fields share one object
   * shape.
   */
  readonly whole: Field;
  /** For each access mode, the bits that have it. */
  readonly masks: Readonly<Record<Access, number>>;
}

/** A register with its fields as properties, so that logic can say `SPCT.TXIE`. */
export type RegisterWith<Name extends string> = Register & { readonly [Key in Name]: Field };

/** Declares a register. Throws if its fields overlap or disagree with its reset value. */
export function register<Name extends string>(
  name: string,
  spec: RegisterSpec<Name>,
): RegisterWith<Name> {
  const { offset, title, reset, mode, fixed = 0, width = 16 } = spec;
  checkCount(`The offset of ${name}`, offset);
  if (width !== 8 && width !== 16) {
    throw new RangeError(`${name}: width must be 8 or 16, not ${describeValue(width)}`);
  }
  const fields: Field[] = [];
  const masks = {
    'read-write': 0,
    'read-only': 0,
    'write-only': 0,
    'write-0-to-clear': 0,
    'write-1-to-clear': 0,
  };
  const declared = { name, offset, title, reset, fixed, width, mode, fields, masks };
  const whole = fieldOf(declared, name, bits(width - 1, 0, title));

  let taken = 0;
  for (const [fieldName, fieldSpec] of Object.entries<FieldSpec>(spec.fields)) {
    const { high, low, access } = fieldSpec;
    const field = fieldOf(declared, fieldName, fieldSpec);
    const { mask } = field;
    const label = `${name}.${fieldName}`;
    if (
      !Number.isInteger(low) ||
      !Number.isInteger(high) ||
      low < 0 ||
      high < low ||
      high >= width
    ) {
      throw new RangeError(`${label}: bits ${high}-${low} are no part of a ${width}-bit register`);
    }
    if (!Object.hasOwn(masks, access)) {
      const modes = Object.keys(masks).join(', ');
      throw new RangeError(
        `${label}: ${describeValue(access)} is not an access mode; use one of ${modes}`,
      );
    }
    if (mask & (taken | fixed)) throw new RangeError(`${label} overlaps other bits of ${name}`);
    if (fieldName in declared || fieldName === 'whole')
      throw new RangeError(`${label}: a field cannot have that name`);
    taken |= mask;
    masks[access] |= mask;
    fields.push(field);
  }
  if (reset !== undefined && (reset & ~taken) !== fixed) {
    throw new RangeError(`${name}: reset value ${hex(reset)} disagrees with the fixed bits`);
  }
  const byName = Object.fromEntries(fields.map((field) => [field.name, field]));
  return Object.assign(declared, { whole }, byName) as RegisterWith<Name>;
}

function fieldOf(owner: Omit<Register, 'whole'>, name: string, spec: FieldSpec): Field {
  const { high, low, description = spec.meaning, access } = spec;
  const mask = (2 << high) - (1 << low);
  return {
    name,
    register: owner as Register,
    offset: owner.offset,
    high,
    low,
    description,
    meaning: description,
    access,
    mask,
    of: (value) => (value & mask) >> low,
    encode: (value) => (value << low) & mask,
  };
}

/** Builds a register's value from its fields: `encode(SPCT, { TMODE: 1, PMODE: 3 })`. */
export function encode(target: Register, values: Readonly<Record<string, number>>): number {
  let value = target.fixed;
  for (const [name, fieldValue] of Object.entries(values)) {
    const field = target.fields.find((candidate) => candidate.name === name);
    if (field === undefined) {
      const known = target.fields.map((candidate) => candidate.name).join(', ');
      throw new RangeError(`${target.name} has no field ${name}; it has ${known}`);
    }
    if (field.of(field.encode(fieldValue)) !== fieldValue) {
      throw new RangeError(`${fieldValue} does not fit in ${target.name}.${name}`);
    }
    value |= field.encode(fieldValue);
  }
  return value;
}

/** Splits a register's value into its fields, by name. */
export function decode(source: Register, value: number): Record<string, number> {
  return Object.fromEntries(source.fields.map((field) => [field.name, field.of(value)]));
}
