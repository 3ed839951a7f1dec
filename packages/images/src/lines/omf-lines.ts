// The source lines of an absolute OMF-86 file. A LINNUM record gives only the start of each line, and
// a module names no file but itself.

import { MEMORY_SIZE } from '../address.js';
import {
  type OmfRecord,
  RECORD,
  readFrame,
  readProcedure,
  recordsOf,
} from '../formats/omf-record.js';
import type { Fail } from '../image-error.js';
import { offsetOf } from '../programs/program.js';
import { decodeName } from '../text.js';
import type { LineRange, SourceFile } from './line-table.js';

/** The class of the COMENT record in which a translator names itself. */
const TRANSLATOR = 0;
/** Intel's translators name a module after its source file, without the extension. */
const EXTENSIONS = [
  [/^iC-86/, '.C'],
  [/^ASM86/, '.ASM'],
] as const;
/** One for each byte of the address space. */
const MAX_LINES = MEMORY_SIZE;

/** The lines of every module. */
export function readOmfLines(content: Uint8Array, fail: Fail): LineRange[] {
  const ranges: LineRange[] = [];
  const files = new Map<string, SourceFile>();
  let module = new Module('');
  const finish = () => {
    if (module.lines.size === 0) return;
    const file = files.get(module.fileName) ?? { name: module.fileName };
    files.set(file.name, file);
    for (const range of module.rangesIn(file)) ranges.push(range);
    if (ranges.length > MAX_LINES) fail(`the OMF-86 file has over ${MAX_LINES} lines`);
  };
  for (const record of recordsOf(content, fail)) {
    if (record.type === RECORD.THEADR || record.type === RECORD.LHEADR) {
      finish();
      module = new Module(record.body.name());
    } else module.take(record);
  }
  finish();
  return ranges;
}

/** What one translator's run put into the file: the records from one header to the next. */
class Module {
  fileName: string;
  /** The line that starts at each address. */
  readonly lines: Map<number, number> = new Map();
  readonly #procedureEnds: number[] = [];
  readonly #data: { address: number; end: number }[] = [];

  constructor(name: string) {
    this.fileName = name;
  }

  take(record: OmfRecord): void {
    const { type, body } = record;
    if (type === RECORD.LINNUM) this.#takeLines(record);
    else if (type === RECORD.COMENT) this.#takeComment(body.bytes());
    else if (type === RECORD.PEDATA) {
      const address = offsetOf(body.word(), body.byte());
      this.#data.push({ address, end: address + body.remaining });
    } else if (type === RECORD.BLKDEF) {
      const procedure = readProcedure(body);
      if (procedure)
        this.#procedureEnds.push(offsetOf(procedure.frame, procedure.offset) + procedure.size);
    }
  }

  /** A line ends with the next line, its procedure or the module's code, whichever comes first. */
  *rangesIn(file: SourceFile): Generator<LineRange> {
    const runs = this.#runsOfData();
    const ends = [...this.lines.keys(), ...this.#procedureEnds, ...runs.map(({ end }) => end)];
    const boundaries = Uint32Array.from(new Set(ends)).sort();
    let run = 0;
    for (let n = 0; n + 1 < boundaries.length; n++) {
      const address = boundaries[n];
      const line = this.lines.get(address);
      while (run < runs.length && runs[run].end <= address) run++;
      const isInCode = runs.length === 0 || (run < runs.length && runs[run].address <= address);
      if (line && isInCode) yield { file, line, address, length: boundaries[n + 1] - address };
    }
  }

  /** The later of two lines at one address counts: iC-86 puts a closing brace after the return. */
  #takeLines(record: OmfRecord): void {
    const { body } = record;
    const frame = readFrame(body) ?? record.fail('has lines that are not located');
    while (!body.isAtEnd) {
      const [line, offset] = [body.word(), body.word()];
      this.lines.set(offsetOf(frame, offset), line);
    }
  }

  #takeComment(bytes: Uint8Array): void {
    if (bytes[1] !== TRANSLATOR || this.fileName.includes('.')) return;
    const text = decodeName(bytes.subarray(2));
    this.fileName += EXTENSIONS.find(([translator]) => translator.test(text))?.[1] ?? '';
  }

  /** The module's data records, sorted and merged. */
  #runsOfData(): { address: number; end: number }[] {
    const runs: { address: number; end: number }[] = [];
    for (const { address, end } of this.#data.toSorted((a, b) => a.address - b.address)) {
      const last = runs.at(-1);
      if (last && address <= last.end) last.end = Math.max(last.end, end);
      else runs.push({ address, end });
    }
    return runs;
  }
}
