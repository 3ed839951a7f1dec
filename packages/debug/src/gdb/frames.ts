// Lets GDB unwind a real-mode stack, which its own unwinders would read in 32-bit words. The symbol
// file's call frame information tells GDB to read each caller's registers from a table above the
// address space, and the server fills that table from the debugger's call stack. GS, which the 186
// lacks, holds the number of the frame.
import { hex, MEMORY_SIZE, physicalAddress } from '@am186/device';
import type { Machine } from '@am186/system';
import type { StackFrame } from '../call-stack/stack-frame.js';
import { ByteWriter } from './symbol-file/byte-writer.js';
import type { NamedRange } from './symbol-file/outline.js';

/** The address of the table. */
export const FRAME_TABLE = 0x1000_0000;
const MAX_FRAMES = 4096;

/** DWARF's numbers for the registers in a row of the table, which follow the frame's CFA. */
const COLUMNS = { eip: 8, esp: 4, ebp: 5, cs: 41, ss: 42 } as const;
const GS = 45;
const ROW_SIZE = 32;
/** After the registers comes the address of the text that names an interrupt's source. */
const SOURCE_COLUMN = 6;

/**
 * Frames that are not in the firmware are in made-up functions above the address space. An interrupt
 * gets two. One names the source. The other is a signal frame, without which GDB would take the
 * interrupted address for a return address, and show the line before it. An exception that returns
 * past its instruction gets no signal frame, since the line before is the one that trapped.
 */
const FUNCTION_SIZE = 4;
const START = MEMORY_SIZE + 0x10;
const SIGNAL = START + FUNCTION_SIZE;
const INTERRUPT = SIGNAL + FUNCTION_SIZE;
export const FRAME_FUNCTIONS_END: number = INTERRUPT + FUNCTION_SIZE;
/** Where a handler seems to return to. GDB looks up the byte before a return address. */
export const INTERRUPT_RETURN: number = INTERRUPT + 1;
export const INTERRUPT_FUNCTION: NamedRange = {
  name: '<interrupt>',
  address: INTERRUPT,
  size: FUNCTION_SIZE,
};
export const FRAME_FUNCTIONS: readonly NamedRange[] = [
  { name: '<start>', address: START, size: FUNCTION_SIZE },
  INTERRUPT_FUNCTION,
];

/** The CFA of the outermost frame. */
const TOP = 0x0ff0_0000;

const [CFA_UNDEFINED, CFA_DEF_EXPRESSION, CFA_VAL_EXPRESSION] = [0x07, 0x0f, 0x16];
const [OP_DEREF, OP_CONST1U, OP_CONST4U, OP_MUL, OP_PLUS, OP_BREGX] = [6, 8, 12, 0x1e, 0x22, 0x92];
const [PUSH_BP, ENTER] = [0x55, 0xc8];

type Registers = Record<keyof typeof COLUMNS, number>;

/** Whether a frame is a handler that no INT instruction asked for. */
export function isInterruption({ enteredBy }: StackFrame): boolean {
  return enteredBy !== undefined && !['call', 'far-call', 'int'].includes(enteredBy.kind);
}

/** SS:SP in a frame, as a physical address. */
export function stackOf({ ss, sp }: Pick<StackFrame, 'ss' | 'sp'>): number {
  return physicalAddress({ cs: ss, ip: sp });
}

/** The table for a call stack. Row n holds the CFA of frame n and the registers of frame n + 1. */
export function frameTable(machine: Machine, frames: readonly StackFrame[]): Uint8Array {
  const callers: (Registers & { source?: string })[] = [];
  let ebp = machine.cpu.regs.bp;
  for (const [n, caller] of frames.slice(1).entries()) {
    const frame = frames[n];
    ebp = savedBp(machine, frame, caller) ?? ebp;
    const { location, ss } = caller;
    const eip = physicalAddress(location);
    const registers = { eip, esp: stackOf(caller), ebp, cs: location.cs, ss };
    if (isInterruption(frame)) {
      const { source = 'unknown', type = 0 } = frame.enteredBy ?? {};
      const named = { ...registers, source: `${source}, type ${hex(type, 2)}` };
      callers.push({ ...registers, eip: INTERRUPT_RETURN });
      if (physicalAddress(caller.site) === eip)
        callers.push({ ...named, eip: SIGNAL + 1 }, registers);
      else callers.push(named);
    } else callers.push(registers);
  }

  // A frame's CFA is its caller's ESP. GDB requires a callee's to be the lower, so the bits above
  // the address count down wherever a switch of stacks would break that rule.
  let outer = TOP;
  const inwards = callers.toReversed().map((registers) => {
    const cfa = outer - (outer % MEMORY_SIZE) + registers.esp;
    const isMadeUp = registers.eip >= MEMORY_SIZE;
    outer = cfa > outer || (cfa === outer && !isMadeUp) ? cfa - MEMORY_SIZE : cfa;
    return { cfa: outer, ...registers };
  });
  const last = { cfa: TOP, eip: START + 1, esp: 0, ebp: 0, cs: 0, ss: 0, source: undefined };
  const rows = [...inwards.reverse().slice(0, MAX_FRAMES), last, last];
  const [out, texts] = [new ByteWriter(), new ByteWriter()];
  for (const { cfa, eip, esp, ebp, cs, ss, source } of rows) {
    out.u32(cfa, eip, esp, ebp, cs, ss, FRAME_TABLE + rows.length * ROW_SIZE + texts.length, 0);
    if (source !== undefined) texts.string(source);
  }
  return Uint8Array.from(out.append(texts.bytes).bytes);
}

/** The caller's BP, if the function began by pushing it and has not popped it yet. */
function savedBp({ bus }: Machine, frame: StackFrame, caller: StackFrame): number | undefined {
  const peek = (address: number) => bus.peekByte('memory', address & (MEMORY_SIZE - 1));
  if (frame.entry === undefined || ![PUSH_BP, ENTER].includes(peek(frame.entry))) return undefined;
  const kind = frame.enteredBy?.kind;
  const slot = stackOf(caller) - 2 - (kind === 'call' ? 2 : kind === 'far-call' ? 4 : 6);
  return stackOf(frame) <= slot ? peek(slot) | (peek(slot + 1) << 8) : undefined;
}

/** A DWARF expression for the address of a cell in the frame's row. */
function cellAddress(column: number): number[] {
  const address = new ByteWriter().u32(FRAME_TABLE + 4 * column).bytes;
  return [OP_BREGX, GS, 0, OP_CONST1U, ROW_SIZE, OP_MUL, OP_CONST4U, ...address, OP_PLUS];
}

/** The location of the argument `source` of `<interrupt>`. */
export function sourceLocation(): number[] {
  return cellAddress(SOURCE_COLUMN);
}

/** The section `.debug_frame`. */
export function callFrameInformation(): ByteWriter {
  const expression = (...ops: number[]) => [ops.length, ...ops];
  const cell = (column: number) => expression(...cellAddress(column), OP_DEREF);
  const rules = [
    ...[CFA_DEF_EXPRESSION, ...cell(0)],
    ...[CFA_VAL_EXPRESSION, GS, ...expression(OP_BREGX, GS, 1)],
    ...Object.values(COLUMNS).flatMap((register, n) => [
      CFA_VAL_EXPRESSION,
      register,
      ...cell(n + 1),
    ]),
  ];
  const out = new ByteWriter();
  const padded = (entry: ByteWriter) => entry.append(new Uint8Array(-entry.length & 3));
  const cover = (first: number, end: number, augmentation: string, more: number[] = []) => {
    const cie = out.length;
    // The CIE's mark, its version, the alignments of code and data, and the return address column.
    const head = new ByteWriter().u32(-1).u8(1).string(augmentation).u8(1, 1, COLUMNS.eip);
    out.sized(padded(head.append(rules)));
    out.sized(padded(new ByteWriter().u32(cie, first, end - first).append(more)));
  };
  cover(0, START, '');
  cover(START, SIGNAL, '', [CFA_UNDEFINED, COLUMNS.eip]);
  cover(SIGNAL, INTERRUPT, 'S');
  cover(INTERRUPT, FRAME_FUNCTIONS_END, '');
  return out;
}
