// The fast path of a translated REP: a tight loop over the elements that lie in one page. Like the
// interpreter's bulk-strings.ts, it never runs the last element, so the instruction's own semantics
// still set the flags and end the REP.
import { PAGE_SIZE, SEGMENT_SIZE } from '@am186/device';
import { NARROW_PAGE_BIT, PAGE_OFFSET_MASK } from '@am186/device/internal';
import type { Handler } from '#interpreter';
import type { Value } from '../code/value.js';
import type { Form } from '../instructions/form.js';
import { REP } from '../instructions/strings.js';
import { FastBackend } from '../model/fast-backend.js';
import { Processor } from '../model/processor.js';
import { READ_PAGES, Slot } from '../model/slots.js';
import type { BlockWriter } from './block-writer.js';

/** One operand of a string instruction, at its next element. */
interface Stream {
  readonly address: Value;
  readonly offset: Value;
  /** The bytes before its page or its segment ends, or 0 if it is not directly mapped. */
  readonly room: Value;
  readonly clocks: Value;
}

/** Emits the loop, for ascending addresses only. `clocksLeft` is the budget at this point. */
export function writeBulkElements(
  writer: BlockWriter,
  form: Form,
  { bulk, elementSize: size, elementClocks }: Handler,
  clocksLeft: Value,
): void {
  const { code } = writer;
  const cpu = new Processor(new FastBackend(writer), form);
  const writes = bulk === 'copy' || bulk === 'fill';
  const table = size === 1 ? 'byte' : 'word';
  const streamAt = (segment: Value | number, pointer: Value, pages: number): Stream => {
    const address = cpu.address(segment, pointer);
    const page = code.load('slots', address.shiftRight(8).plus(pages)).named('page');
    const inPage = address.and(PAGE_SIZE - 1);
    const room = inPage.negated().plus(PAGE_SIZE).atMost(pointer.negated().plus(SEGMENT_SIZE));
    const isSplit = page.shiftRight(NARROW_PAGE_BIT).or(address).or(cpu.get(Slot.narrow));
    return {
      address,
      offset: page.and(PAGE_OFFSET_MASK).or(inPage),
      room: page.select(room, 0),
      clocks: page.and(PAGE_SIZE - 1).shiftLeft(size === 1 ? 0 : isSplit.and(1)),
    };
  };
  const to = streamAt(Slot.ES, cpu.di.read(), writes ? writer.writePages : READ_PAGES);
  const hasSource = bulk === 'copy' || bulk === 'compare';
  const from = hasSource ? streamAt(cpu.segmentOr(Slot.DS), cpu.si.read(), READ_PAGES) : undefined;
  const busClocks = to.clocks.plus(from?.clocks ?? 0);
  const room = from ? to.room.atMost(from.room) : to.room;
  const count = room.shiftRight(size - 1).atMost(cpu.cx.read().minus(1));
  const fits = count.times(busClocks.plus(elementClocks)).isBelow(clocksLeft);
  const length = fits.and(cpu.flags.DF.not()).select(count.shiftLeft(size - 1), 0);

  const beneath = writes
    ? writer.offsetBeneath({ ...to, clocks: { 8: to.clocks, 16: to.clocks } })
    : undefined;
  const targets = beneath ? [to.offset, beneath] : [to.offset];
  const accumulator = cpu.accumulator.read();
  const done = code.variable('bytesDone', 0);
  const elements = { name: 'elements' };
  code.loop(elements, () => {
    const at = code.get(done);
    code.when(at.is(length), () => code.break(elements));
    const value = from ? code.load(table, from.offset.plus(at)) : accumulator;
    if (writes) {
      code.when(writer.isMarked(to.offset.plus(at), form.width), () => code.break(elements));
      for (const target of targets) code.store(table, target.plus(at), value);
    } else {
      const other = code.load(table, to.offset.plus(at));
      const ends = cpu.get(Slot.repeat).constant === REP ? value.isNot(other) : value.is(other);
      code.when(ends, () => code.break(elements));
    }
    code.set(done, at.plus(size));
  });

  const bytes = code.get(done);
  const ran = bytes.shiftRight(size - 1);
  for (const pointer of from ? [cpu.si, cpu.di] : [cpu.di])
    pointer.write(pointer.read().plus(bytes));
  cpu.cx.write(cpu.cx.read().minus(ran));
  cpu.set(Slot.budget, cpu.get(Slot.budget).minus(ran.times(busClocks)));
  if (elementClocks > 0) cpu.spend(ran.times(elementClocks));
}
