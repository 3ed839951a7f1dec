// REP MOVS and REP STOS over plain memory, many elements at a stroke. This is a short cut only: it
// does what it can of the elements before the last, and the instruction's own meaning does the rest.
import { PAGE_SIZE } from '@am186/device';
import { type Handler, spend } from '#interpreter';
import { READ_PAGES, Slot, WRITE_PAGES } from '../model/slots.js';
import { queueSize } from '../model/timing.js';
import type { ExecutionUnit } from './execution-unit.js';

/** Fewer elements than this are quicker one by one. */
const WORTHWHILE = 12;

export function moveInBulk(unit: ExecutionUnit, bytes: Uint8Array, handler: Handler): void {
  const { slots } = unit;
  const { bulk, elementSize: size, elementClocks } = handler;
  if (bulk === undefined || slots[Slot.CX] <= WORTHWHILE) return;
  const isCopy = bulk === 'copy';
  const step = slots[Slot.DF] === 0 ? size : -size;
  const to = (slots[Slot.ES] + slots[Slot.DI]) & 0xfffff;
  const from = (slots[slots[Slot.override] || Slot.DS] + slots[Slot.SI]) & 0xfffff;
  const toPage = slots[WRITE_PAGES + (to >> 8)];
  const fromPage = slots[READ_PAGES + (from >> 8)];
  if (toPage === 0 || (isCopy && fromPage === 0)) return;

  const busClocks =
    accessClocks(slots, toPage, to, size) +
    (isCopy ? accessClocks(slots, fromPage, from, size) : 0);
  let count = Math.min(
    slots[Slot.CX] - 1,
    Math.ceil(slots[Slot.budget] / (elementClocks + busClocks)),
  );
  count = elementsInRow(slots, WRITE_PAGES, to, slots[Slot.DI], step, count);
  if (isCopy) count = elementsInRow(slots, READ_PAGES, from, slots[Slot.SI], step, count);
  if (count < WORTHWHILE) return;

  const length = count * size;
  const lowest = step < 0 ? size - length : 0;
  const target = (toPage & ~255) + (to & 255) + lowest;
  const source = (fromPage & ~255) + (from & 255) + lowest;
  const queueEnd = slots[Slot.CS] + slots[Slot.IP] + queueSize(false);
  if (((queueEnd - (to + lowest)) & 0xffff) <= length + queueSize(false)) return;
  // A copy onto bytes that it has yet to read repeats them, which copyWithin does not.
  const lead = (target - source) * Math.sign(step);
  if (isCopy && lead > 0 && lead < length) return;

  if (isCopy) bytes.copyWithin(target, source, source + length);
  else fill(bytes, target, length, slots[Slot.AX], size);
  if (isCopy) slots[Slot.SI] = (slots[Slot.SI] + count * step) & 0xffff;
  slots[Slot.DI] = (slots[Slot.DI] + count * step) & 0xffff;
  slots[Slot.CX] -= count;
  slots[Slot.budget] -= count * busClocks;
  spend(unit, count * elementClocks);
}

function accessClocks(slots: Int32Array, page: number, address: number, size: number): number {
  return (page & 255) << ((address | slots[Slot.narrow]) & (size - 1));
}

/** How many of `count` elements lie in a row in one memory, before their offset wraps. */
function elementsInRow(
  slots: Int32Array,
  table: number,
  address: number,
  offset: number,
  step: number,
  count: number,
): number {
  const size = Math.abs(step);
  const direction = Math.sign(step);
  if ((address & 255) + size > PAGE_SIZE && step < 0) return 0;
  let reach = step > 0 ? PAGE_SIZE - (address & 255) : (address & 255) + size;
  for (let page = address >> 8; reach < count * size; page += direction, reach += PAGE_SIZE) {
    const next = (page + direction) & 0xfff;
    if (slots[table + next] !== slots[table + (page & 0xfff)] + direction * PAGE_SIZE) break;
  }
  const beforeWrap = step > 0 ? 0x10000 - offset : offset + size;
  return Math.min(count, Math.floor(Math.min(reach, beforeWrap) / size));
}

function fill(bytes: Uint8Array, start: number, length: number, value: number, size: number): void {
  if (size === 1 || value >> 8 === (value & 0xff)) {
    bytes.fill(value, start, start + length);
    return;
  }
  bytes[start] = value;
  bytes[start + 1] = value >> 8;
  for (let done = 2; done < length; done *= 2) {
    bytes.copyWithin(start + done, start, start + Math.min(done, length - done));
  }
}
