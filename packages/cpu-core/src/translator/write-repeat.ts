// Emits a repeated string instruction as a loop within a translated block. Each pass runs as many
// elements as it can in bulk (bulk-elements.ts), and then one with the instruction's own semantics.
import { HANDLERS } from '#interpreter';
import type { Value } from '../code/value.js';
import type { Variant } from '../instructions/decode.js';
import { emitElement } from '../instructions/emit.js';
import { FastBackend } from '../model/fast-backend.js';
import { Slot } from '../model/slots.js';
import { idle, takeBytes } from '../model/timing.js';
import type { BlockWriter } from './block-writer.js';
import { writeBulkElements } from './bulk-elements.js';
import { Exit } from './tables.js';

/** Longer copies and fills are faster on the slow path, which moves them in bulk. */
const LONGEST_MOVE = 256;

/** Emits the instruction. Its prefixes must have been emitted already. */
export function writeRepeat(writer: BlockWriter, variant: Variant): void {
  const { repeatClocks, elementClocks } = HANDLERS[variant.number];
  const setUp = new FastBackend(writer);
  takeBytes(setUp, writer.code.value(1));
  idle(setUp, repeatClocks);
  // Strings are often in ROM or at odd addresses, and few elements take the full semantics.
  writer.usePageTable();
  writeLoop(writer, variant);
  writer.requireBudgetCheck();
  if (elementClocks > 0) expectFullQueue(writer);
}

/**
 * If the budget ends or an element bails out, the region exits between two elements, and the
 * interpreter goes on from there.
 */
function writeLoop(writer: BlockWriter, variant: Variant): void {
  const { code, state, start } = writer;
  const handler = HANDLERS[variant.number];
  const { elementClocks, bulk } = handler;
  const [prefix, override] = [writer.get(Slot.repeat), writer.get(Slot.override)];
  const isOutOfTime = () => writer.budget.isBelow(state.clocks + 1);
  const exitBetween = (prefetched: Value, reason: number) => {
    code.store('slots', Slot.repeating, variant.number);
    code.store('slots', Slot.repeat, prefix);
    code.store('slots', Slot.override, override);
    code.store('slots', Slot.startIp, start.state.ip);
    writer.exitAt({ ...state, prefetched, count: state.count + 1 }, reason);
  };

  const count = writer.get(Slot.CX);
  const longest = bulk === 'copy' || bulk === 'fill' ? LONGEST_MOVE : 0xffff;
  writer.registers.flush();
  code.when(count.isAbove(longest).or(isOutOfTime()), () => writer.exitBefore(Exit.slowPath));
  // The queue fills only in idle clocks. If an element has any, the fill level is kept in its slot.
  const isQueueStatic = elementClocks <= 0 && state.prefetched.constant !== undefined;
  if (!isQueueStatic) code.store('slots', Slot.prefetched, state.prefetched);
  const queue = () => (isQueueStatic ? state.prefetched : code.load('slots', Slot.prefetched));

  const repeating = { name: 'repeating' };
  const writePass = () => {
    writer.state = { ...state, prefetched: queue() };
    if (bulk) writeBulkElements(writer, variant.form, handler, writer.budget.minus(state.clocks));
    const [budget, { prefetched }] = [writer.budget, writer.state];
    const hasElementFailed = { name: 'bailedOut' };
    writer.onBailOut = () => code.break(hasElementFailed);
    code.block(hasElementFailed, () => {
      const backend = new FastBackend(writer);
      emitElement(backend, variant, elementClocks);
      backend.finish();
      writer.budget = writer.budget.minus(writer.state.clocks - state.clocks);
      if (!isQueueStatic) code.store('slots', Slot.prefetched, writer.state.prefetched);
      writer.registers.flush();
      code.when(writer.get(Slot.repeat).not(), () => code.break(repeating));
      code.when(isOutOfTime(), () => exitBetween(writer.state.prefetched, Exit.budgetLow));
      code.continue(repeating);
    });
    // No slice may end between the prefixes and the first element.
    code.when(code.load('slots', Slot.CX).is(count), () => writer.exitBefore(Exit.slowPath));
    writer.budget = budget;
    exitBetween(prefetched, Exit.slowPath);
  };
  code.when(count, () => code.loop(repeating, writePass));
  writer.state = { ...state, prefetched: queue() };
}

/** Leaves the block after this instruction unless the queue is full, so that its state is known. */
function expectFullQueue(writer: BlockWriter): void {
  const full = writer.get(Slot.fullQueue);
  writer.when(writer.state.prefetched.isNot(full), () => writer.jumped());
  writer.state.prefetched = full;
}
