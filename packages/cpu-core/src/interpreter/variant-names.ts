// How the generated interpreter names and describes each variant of an instruction.
import { VARIANTS, type Variant } from '../instructions/decode.js';
import type { OperandKind } from '../instructions/form.js';
import { UNUSED_OPCODE } from '../instructions/table.js';

/** The operands in the notation of Intel's manuals, such as `m16` and `imm8`. */
function operandNames({ form: { operands, width }, isMemory }: Variant): string[] {
  const names: Partial<Record<OperandKind, string>> = {
    rm: `${isMemory ? 'm' : 'r'}${width}`,
    reg: `r${width}`,
    opreg: `r${width}`,
    acc: width === 8 ? 'al' : 'ax',
    imm: `imm${width}`,
    direct: `moffs${width}`,
    address: 'm',
    pair: 'm32',
    far: 'ptr32',
  };
  return operands.map((kind) => names[kind] ?? kind);
}

function opcode({ form }: Variant): string {
  return form.opcodes[0].toString(16).toUpperCase().padStart(2, '0');
}

/** The opcode and the syntax, such as `83 /0: add m16, simm8`. */
export function describeVariant(variant: Variant): string {
  const { form } = variant;
  if (form === UNUSED_OPCODE) return 'Any unused opcode: interrupt type 6';
  const modRm = form.hasModRm ? ` /${form.extensions?.join(',') ?? 'r'}` : '';
  const encoding = opcode(variant) + (form.opcodes.length > 1 ? '+r' : modRm);
  const syntax = `${form.mnemonic} ${operandNames(variant).join(', ')}`.trim();
  const note = form.isPrefix ? ' (prefix)' : form.isUndefined ? ' (undefined encoding)' : '';
  return `${encoding}: ${syntax}${note}`;
}

function syntaxName(variant: Variant): string {
  const { form } = variant;
  if (form === UNUSED_OPCODE) return 'unused_opcode';
  const suffix = form.isPrefix ? ['prefix'] : form.isUndefined ? ['undefined'] : [];
  return [form.mnemonic, ...operandNames(variant), ...suffix].join('_');
}

const SYNTAX_NAMES = VARIANTS.map(syntaxName);

/** The syntax as an identifier, such as `add_m16_simm8`, with the opcode if two variants share it. */
export function handlerName(variant: Variant): string {
  const name = SYNTAX_NAMES[variant.number - 1];
  const isShared = SYNTAX_NAMES.indexOf(name) !== SYNTAX_NAMES.lastIndexOf(name);
  return isShared ? `${name}_${opcode(variant)}` : name;
}
