import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { disassemble } from '@am186/cpu-core';
import { needs } from '@am186/workspace/outside-tools';
import { afterAll, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'am186-ndisasm-'));
afterAll(() => rmSync(folder, { recursive: true }));

const BYTES = Array.from({ length: 256 }, (_, byte) => byte);
const PREFIXES = [0x26, 0x2e, 0x36, 0x3e, 0xf0, 0xf2, 0xf3];
const UNDEFINED_OPCODES = [0x0f, 0x63, 0x64, 0x65, 0x66, 0x67, 0x82, 0xf1];
/** ndisasm reads WAIT as a prefix, and ESC as the coprocessor's instructions. */
const WAIT = 0x9b;
const ESCAPES = [0xd8, 0xd9, 0xda, 0xdb, 0xdc, 0xdd, 0xde, 0xdf];

function isDefined(opcode: number, modRm: number): boolean {
  const [isRegister, reg] = [modRm >= 0xc0, (modRm >> 3) & 7];
  const isOneOf = (...opcodes: number[]) => opcodes.includes(opcode);
  if (isOneOf(...PREFIXES, ...UNDEFINED_OPCODES, ...ESCAPES, WAIT)) return false;
  if (isOneOf(0x62, 0x8d, 0xc4, 0xc5)) return !isRegister;
  if (isOneOf(0x8f, 0xc6, 0xc7)) return reg === 0;
  if (isOneOf(0xc0, 0xc1, 0xd0, 0xd1, 0xd2, 0xd3)) return reg !== 6;
  if (isOneOf(0xf6, 0xf7)) return reg !== 1;
  if (isOneOf(0x8c)) return reg < 4;
  if (isOneOf(0x8e)) return reg < 4 && reg !== 1;
  if (isOneOf(0xfe)) return reg < 2;
  if (isOneOf(0xff)) return reg !== 7 && !(isRegister && (reg === 3 || reg === 5));
  return true;
}

/** Each instruction once, cut to the length that our disassembler gives it. */
function instructions(prefixes: number[], secondBytes: number[], tail: number[]): number[][] {
  const found = new Map<string, number[]>();
  for (const opcode of BYTES) {
    for (const second of secondBytes.filter((byte) => isDefined(opcode, byte))) {
      const { bytes } = disassemble(Uint8Array.from([...prefixes, opcode, second, ...tail]), 0, 0);
      found.set(`${bytes}`, [...bytes]);
    }
  }
  return [...found.values()];
}

/** Later processors gave these uses of the REP prefixes names of their own. */
function as186(text: string): string {
  return text
    .replace(/\bpause$/, 'rep nop')
    .replace(/\bxrelease\b/, 'rep')
    .replace(/\b(xacquire|bnd)\b/, 'repne');
}

/** We show LOCK and REP in the order of their bytes, which means nothing. */
function lockLast(text: string): string {
  return text.replace(/\block (rep\w*)/, '$1 lock');
}

function ndisasm(code: Uint8Array): { offset: number; length: number; text: string }[] {
  const file = join(folder, 'code.bin');
  writeFileSync(file, code);
  const listing = execFileSync('ndisasm', ['-b16', file], { encoding: 'utf8', maxBuffer: 1 << 26 });
  const lines = [...listing.matchAll(/^([0-9A-F]{8}) +[0-9A-F]+ +(.*)$/gm)];
  const offsets = [...lines.map(([, offset]) => Number.parseInt(offset, 16)), code.length];
  return lines.map(([, , text], n) => {
    return { offset: offsets[n], length: offsets[n + 1] - offsets[n], text: as186(text) };
  });
}

/** Lays the instructions end to end. A wrong length of ours shows as another one of ndisasm's. */
function disagreements(all: number[][]): string[] {
  const code = Uint8Array.from(all.flat());
  const lines = ndisasm(code);
  const found = lines.flatMap(({ offset, length, text }) => {
    const ours = disassemble(
      (address) => code[offset + ((address - offset) & 0xffff)],
      0,
      offset & 0xffff,
    );
    if (lockLast(ours.text) === lockLast(text) && ours.bytes.length === length) return [];
    return [`${Buffer.from(ours.bytes).toString('hex')}: ${ours.text}, not ${text} (${length})`];
  });
  if (lines.length !== all.length) found.push(`${lines.length} lines, not ${all.length}`);
  return found.slice(0, 20);
}

it.for([
  ['small', [0x12, 0x34, 0x56, 0x78]],
  ['negative', [0x80, 0xfe, 0x9a, 0xbc]],
  ['zero', [0, 0, 0, 0]],
  ['all ones', [0xff, 0xff, 0xff, 0xff]],
] as const)(
  'agrees with ndisasm on every opcode and ModRM byte, with %s numbers',
  ([, tail], context) => {
    needs(context, 'ndisasm');
    expect(disagreements(instructions([], BYTES, [...tail]))).toEqual([]);
  },
);

it.for([
  ...PREFIXES.map((prefix) => prefix.toString(16)),
  'f0 26',
  '26 f0',
  'f3 2e',
  '36 f2',
  'f3 f0 3e',
  'f0 f2',
])('agrees with ndisasm on every form after the prefixes %s', (prefixes, context) => {
  needs(context, 'ndisasm');
  const modRms = [0x00, 0x06, 0x46, 0x83, 0xc1].flatMap((modRm) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((reg) => modRm + 8 * reg),
  );
  const first = prefixes.split(' ').map((prefix) => Number.parseInt(prefix, 16));
  expect(disagreements(instructions(first, modRms, [0x85, 0x12, 0x34, 0x96]))).toEqual([]);
});

it('agrees with ndisasm on WAIT by itself', (context) => {
  needs(context, 'ndisasm');
  expect(disagreements([[WAIT]])).toEqual([]);
});

it('agrees with ndisasm on the length of ESC, with every way to name its operand', (context) => {
  needs(context, 'ndisasm');
  // With a reg field of 0, every ESC opcode is an instruction of some coprocessor.
  const modRms = BYTES.filter((modRm) => (modRm & 0x38) === 0);
  const all = ESCAPES.flatMap((opcode) =>
    modRms.map((modRm) => disassemble(Uint8Array.of(opcode, modRm, 1, 2), 0, 0).bytes),
  );
  const lengths = ndisasm(Uint8Array.from(all.flat())).map(({ length }) => length);
  expect(lengths).toEqual(all.map(({ length }) => length));
});
