// The processor's registers in the layout that GDB's i386 support requires. GDB does not handle
// segments, so EIP and ESP hold physical addresses, and IP and SP are two extra registers.
import type { CpuRegisters, RegisterName } from '@am186/cpu-core';
import { MEMORY_SIZE, physicalAddress, SEGMENT_SIZE } from '@am186/device';

export interface GdbRegister {
  readonly name: string;
  readonly bytes: number;
  readonly type: string;
  /** Values at or above this limit are refused. */
  readonly limit?: number;
  /** A register that the 186 lacks has no `read` or `write`: it reads as 0 and cannot be set. */
  read?(regs: CpuRegisters): number;
  write?(regs: CpuRegisters, value: number): void;
}

function word(name: string, own: RegisterName, type = 'int32', bytes = 4): GdbRegister {
  return {
    name,
    bytes,
    type,
    read: (regs) => regs[own],
    write(regs, value) {
      regs[own] = value;
    },
  };
}

/**
 * A register that holds a physical address. A write keeps the current segment if the address is
 * within its reach, and otherwise picks a segment on a 64 KB boundary. A high segment such as FFFFh
 * reaches low memory by wrapping at 1 MB, but that counts only if the current address has already
 * wrapped.
 */
function pointer(name: string, segment: 'cs' | 'ss', offset: 'ip' | 'sp', type: string) {
  const register: GdbRegister = {
    name,
    bytes: 4,
    type,
    limit: MEMORY_SIZE,
    read: (regs) => physicalAddress({ cs: regs[segment], ip: regs[offset] }),
    write(regs, address) {
      const base = regs[segment] * 16;
      const hasWrapped = base + regs[offset] >= MEMORY_SIZE;
      const distance = (address - base + MEMORY_SIZE) % MEMORY_SIZE;
      const isInReach = distance < SEGMENT_SIZE && (address >= base || hasWrapped);
      if (!isInReach) regs[segment] = (address >> 4) & 0xf000;
      regs[offset] = isInReach ? distance : address % SEGMENT_SIZE;
    },
  };
  return register;
}

const absent = (names: string, bytes: number, type: string): GdbRegister[] =>
  names.split(' ').map((name) => ({ name, bytes, type }));

/** GDB rejects an i386 target description that lacks any of these. */
const CORE: readonly GdbRegister[] = [
  ...(['ax', 'cx', 'dx', 'bx'] as const).map((name) => word(`e${name}`, name)),
  pointer('esp', 'ss', 'sp', 'data_ptr'),
  ...(['bp', 'si', 'di'] as const).map((name) => word(`e${name}`, name)),
  pointer('eip', 'cs', 'ip', 'code_ptr'),
  word('eflags', 'flags', 'flags'),
  ...(['cs', 'ss', 'ds', 'es'] as const).map((name) => word(name, name)),
  ...absent('fs gs', 4, 'int32'),
  ...absent('st0 st1 st2 st3 st4 st5 st6 st7', 10, 'i387_ext'),
  ...absent('fctrl fstat ftag fiseg fioff foseg fooff fop', 4, 'int'),
];

const OFFSETS: readonly GdbRegister[] = [
  word('ip', 'ip', 'uint16', 2),
  word('sp16', 'sp', 'uint16', 2),
];

/** In the order of their numbers. */
export const GDB_REGISTERS: readonly GdbRegister[] = [...CORE, ...OFFSETS];

const FLAG_BITS = { CF: 0, PF: 2, AF: 4, ZF: 6, SF: 7, TF: 8, IF: 9, DF: 10, OF: 11 };

function declare({ name, bytes, type }: GdbRegister): string {
  const group = type === 'int' ? ' group="float"' : '';
  return `<reg name="${name}" bitsize="${8 * bytes}" type="${type}"${group}/>`;
}

/** The target description. It contains no character that a packet would have to escape. */
export const TARGET_DESCRIPTION: string = [
  '<?xml version="1.0"?>',
  '<!DOCTYPE target SYSTEM "gdb-target.dtd">',
  '<target version="1.0">',
  '<architecture>i8086</architecture>',
  '<osabi>none</osabi>',
  '<feature name="org.gnu.gdb.i386.core">',
  '<flags id="flags" size="4">',
  ...Object.entries(FLAG_BITS).map(([name, bit]) => {
    return `<field name="${name}" start="${bit}" end="${bit}"/>`;
  }),
  '</flags>',
  ...CORE.map(declare),
  '</feature>',
  '<feature name="am186.offsets">',
  ...OFFSETS.map(declare),
  '</feature>',
  '</target>',
].join('\n');

/** Low byte first. */
export function registerBytes({ bytes, read }: GdbRegister, regs: CpuRegisters): number[] {
  const value = read?.(regs) ?? 0;
  return Array.from({ length: bytes }, (_, n) => (n < 4 ? (value >> (8 * n)) & 0xff : 0));
}
