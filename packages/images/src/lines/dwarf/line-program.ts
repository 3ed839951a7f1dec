// Runs the line number programs of .debug_line, versions 2 to 5: DWARF 5, section 6.2. Columns,
// discriminators and the operation index of VLIW processors are left out.

import { MEMORY_SIZE } from '../../address.js';
import type { Fail } from '../../image-error.js';
import type { SourceFile } from '../line-table.js';
import { DebugSections, type FindSection } from './debug-sections.js';
import { FileTable } from './file-table.js';
import type { SectionReader } from './section-reader.js';

/** The standard opcodes that affect a row, without their prefix DW_LNS_. */
const LNS = {
  copy: 1,
  advance_pc: 2,
  advance_line: 3,
  set_file: 4,
  negate_stmt: 6,
  const_add_pc: 8,
  fixed_advance_pc: 9,
} as const;
/** The extended opcodes, which follow a zero and a length, without their prefix DW_LNE_. */
const LNE = { end_sequence: 1, set_address: 2, define_file: 3 } as const;

/** One for each byte of the address space. */
const MAX_ROWS = MEMORY_SIZE;
/** A sequence is a section of an object file, so at most there is one for each function. */
const MAX_SEQUENCES = 0x10000;

/** The start of a line's code. Line 0 marks code that belongs to no line. */
interface Row {
  readonly address: number;
  readonly file: SourceFile;
  readonly line: number;
}

/** Contiguous code, at virtual addresses. It has a row at `start`, and one row to an address. */
export interface Sequence {
  readonly start: number;
  readonly end: number;
  readonly rows: readonly Row[];
}

/** The sequences of every line table in a file. */
export function readSequences(find: FindSection, fail: Fail): Sequence[] {
  const sections = new DebugSections(find, fail);
  const machine = new LineMachine(new FileTable(sections));
  const tables = sections.open('.debug_line');
  for (let next = tables.nextUnit(); next; next = tables.nextUnit()) {
    machine.run(next.unit, next.offset);
  }
  return machine.sequences;
}

type Header = ReturnType<typeof readHeader>;

/** Reads the fields between the header's length and its lists of directories and files. */
function readHeader(header: SectionReader, version: number) {
  const instructionSize = header.byte();
  if (version >= 4) header.byte(); // maximum_operations_per_instruction
  const isStatement = header.byte() !== 0;
  const lineBase = (header.byte() << 24) >> 24;
  const [lineRange, opcodeBase] = [header.byte(), header.byte()];
  if (lineRange === 0 || opcodeBase === 0) header.damaged('its line range or opcode base is 0');
  const operandCounts = header.bytes(opcodeBase - 1);
  return { instructionSize, isStatement, lineBase, lineRange, opcodeBase, operandCounts };
}

class LineMachine {
  readonly sequences: Sequence[] = [];
  readonly #files: FileTable;
  #rowCount = 0;
  #rows: Row[] = [];
  #isLastRowStatement = false;
  #address = 0;
  #file = 1;
  #line = 1;
  #isStatement = true;

  constructor(files: FileTable) {
    this.#files = files;
  }

  /** Runs the table that starts at `offset` in the section. */
  run(program: SectionReader, offset: number): void {
    const version = program.version();
    if (version >= 5) program.word(); // address_size and segment_selector_size
    const fields = program.part(program.unsigned(program.offsetSize));
    const header = readHeader(fields, version);
    this.#files.read(fields, version, offset);
    this.#reset(header);
    while (!program.isAtEnd) {
      const opcode = program.byte();
      if (opcode >= header.opcodeBase) this.#special(opcode, program, header);
      else if (opcode === 0) this.#extended(program.part(program.uleb128()), header);
      else this.#standard(opcode, program, header);
    }
    if (this.#rows.length > 0) program.damaged('a sequence of lines has no end');
  }

  #reset({ isStatement }: Header): void {
    this.#rows = [];
    this.#address = 0;
    this.#file = 1;
    this.#line = 1;
    this.#isStatement = isStatement;
  }

  #special(opcode: number, program: SectionReader, header: Header): void {
    this.#address += addressStep(opcode, header);
    this.#line += header.lineBase + ((opcode - header.opcodeBase) % header.lineRange);
    this.#addRow(program);
  }

  #standard(opcode: number, program: SectionReader, header: Header): void {
    const { instructionSize, operandCounts } = header;
    if (opcode === LNS.copy) this.#addRow(program);
    else if (opcode === LNS.advance_pc) this.#address += program.uleb128() * instructionSize;
    else if (opcode === LNS.advance_line) this.#line = (this.#line + program.sleb128()) | 0;
    else if (opcode === LNS.set_file) this.#file = program.uleb128();
    else if (opcode === LNS.negate_stmt) this.#isStatement = !this.#isStatement;
    else if (opcode === LNS.const_add_pc) this.#address += addressStep(0xff, header);
    else if (opcode === LNS.fixed_advance_pc) this.#address += program.word();
    else for (let n = operandCounts[opcode - 1]; n > 0; n--) program.uleb128();
  }

  #extended(operation: SectionReader, header: Header): void {
    const opcode = operation.isAtEnd ? undefined : operation.byte();
    if (opcode === LNE.set_address) this.#address = operation.unsigned(operation.remaining);
    else if (opcode === LNE.define_file) this.#files.define(operation);
    else if (opcode === LNE.end_sequence) {
      const end = this.#address;
      const rows = this.#rows.filter(({ address }) => address < end);
      if (rows.length > 0) this.sequences.push({ start: rows[0].address, end, rows });
      if (this.sequences.length > MAX_SEQUENCES) {
        operation.damaged(`it has over ${MAX_SEQUENCES} sequences of lines`);
      }
      this.#reset(header);
    }
  }

  /** Of several rows at one address, the last statement counts, or else the last row, as in GDB. */
  #addRow(program: SectionReader): void {
    const file = this.#files.get(this.#file, program);
    const last = this.#rows.at(-1);
    if (last && this.#address < last.address) return;
    if (last?.address === this.#address) {
      if (this.#isLastRowStatement && !this.#isStatement) return;
      this.#rows.pop();
    } else if (++this.#rowCount > MAX_ROWS) {
      program.damaged(`it has over ${MAX_ROWS} lines`);
    }
    this.#rows.push({ address: this.#address, file, line: this.#line });
    this.#isLastRowStatement = this.#isStatement;
  }
}

function addressStep(opcode: number, { opcodeBase, lineRange, instructionSize }: Header): number {
  return Math.floor((opcode - opcodeBase) / lineRange) * instructionSize;
}
