// Turns a tracker's table into the frames that users see.
import type { CodeLocation } from '@am186/device';
import type { Machine } from '@am186/system';
import { Field, UNKNOWN_CALLER } from './frame-table.js';
import { advance, physical } from './routines.js';
import type { FrameEntry, StackFrame } from './stack-frame.js';
import type { Tracker } from './tracker.js';

const PUSH_CS = 0x0e;
const PUSHF = 0x9c;

/** The call stack of the tracker's machine, innermost first. */
export function framesOf(tracker: Tracker, { cpu }: Machine): StackFrame[] {
  cpu.flushBranches();
  const { table, routines } = tracker;
  const frames: StackFrame[] = [];
  let site = (cpu.location.cs << 16) | cpu.location.ip;
  let location = site;
  let stack = (cpu.regs.ss << 16) | cpu.regs.sp;
  const place = () => ({
    location: unpack(location),
    site: unpack(site),
    ss: stack >>> 16,
    sp: stack & 0xffff,
  });
  let key = tracker.innermost(site, stack);
  for (; key >= 0; key = table.parentOf(key)) {
    if (isAbandoned(tracker, key, site)) continue;
    const enteredBy = tracker.entryOf(key);
    frames.push({ ...place(), entry: physical(table.get(key, Field.entry)), enteredBy });
    const slot = table.get(key, Field.stack);
    site = table.get(key, Field.site);
    const isRetried = enteredBy.kind === 'exception' && routines.wordAt(slot) === (site & 0xffff);
    location = isRetried ? site : tracker.returnAddressOf(key);
    stack = advance(slot, returnBytes(tracker, key, enteredBy));
  }
  const outermost = { ...place(), entry: undefined, enteredBy: undefined };
  frames.push(key === UNKNOWN_CALLER ? { ...outermost, hasUnknownCallers: true } : outermost);
  return frames;
}

/** The stack of a machine whose calls were not seen. */
export function innermostFrameOf({ cpu }: Machine): StackFrame[] {
  const { location, regs } = cpu;
  const unknown = { entry: undefined, enteredBy: undefined, hasUnknownCallers: true };
  return [{ location, site: location, ss: regs.ss, sp: regs.sp, ...unknown }];
}

/**
 * Whether a routine was left by a jump, after which SP went down again unseen. Its return address
 * has then been overwritten, and the code at `inside` is not its own.
 */
function isAbandoned(tracker: Tracker, key: number, inside: number): boolean {
  const { table, routines } = tracker;
  const stored = routines.wordAt(table.get(key, Field.stack));
  if (stored === (tracker.returnAddressOf(key) & 0xffff)) return false;
  const { isComplete, body } = routines.at(table.get(key, Field.entry));
  return isComplete && !body.has(physical(inside));
}

/** The size of a return address, with what `push cs; call near` or `pushf; call far` adds to it. */
function returnBytes({ table, routines }: Tracker, key: number, { kind }: FrameEntry): number {
  if (kind !== 'call' && kind !== 'far-call') return 6;
  const entry = table.get(key, Field.entry);
  const [size, push, wider] = kind === 'call' ? [2, PUSH_CS, 'retf'] : [4, PUSHF, 'iret'];
  if (routines.wordAt(advance(table.get(key, Field.site), -2)) >> 8 !== push) return size;
  return routines.at(entry).returns.has(wider) ? size + 2 : size;
}

function unpack(packed: number): CodeLocation {
  return { cs: packed >>> 16, ip: packed & 0xffff };
}
