import type { Value } from '../code/value.js';
import { BRANCH_KINDS, type BranchKind, RECORD_WORDS, Word } from '../model/branch-record.js';
import { Slot } from '../model/slots.js';
import type { BlockWriter } from './block-writer.js';

/** Emits what `BranchTrace.record` does, for an instruction of `length` bytes that has just jumped. */
export function writeBranchRecord(writer: BlockWriter, kind: BranchKind, length: number): void {
  const { code, state, start } = writer;
  const pack = (segmentBase: Value, offset: Value) => segmentBase.shiftLeft(12).or(offset);
  const type = kind === 'int' ? writer.get(Slot.lastInterrupt) : code.value(0);
  const details = type.shiftLeft(8).or(BRANCH_KINDS.indexOf(kind) | (length << 16));
  const at = writer.get(Slot.branchIndex);
  code.store('slots', at.plus(Word.from), pack(start.state.cs, start.state.ip));
  code.store('slots', at.plus(Word.to), pack(state.cs, state.ip));
  code.store('slots', at.plus(Word.stack), pack(writer.get(Slot.SS), writer.get(Slot.SP)));
  code.store('slots', at.plus(Word.details), details);
  writer.set(Slot.branchIndex, at.plus(RECORD_WORDS));
}
