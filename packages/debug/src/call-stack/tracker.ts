// Follows calls and returns in the processor's branch trace. It does not rely on BP or on symbols.
// The package's README gives the rules. Addresses are packed, with the segment above the offset.
import type { Branch } from '@am186/cpu-core';
import { MEMORY_SIZE, type Unsubscribe } from '@am186/device';
import type { Machine } from '@am186/system';
import { InterruptSources } from '../interrupt-sources.js';
import { FinishedCalls } from './finished-calls.js';
import { Field, FrameTable, NO_CALLER, UNKNOWN_CALLER } from './frame-table.js';
import { advance, Linkage, physical, Routines } from './routines.js';
import type { FrameEntry } from './stack-frame.js';

/** What a tracker knows at one moment. */
export interface TrackerState {
  readonly frames: Int32Array;
  readonly current: number;
  readonly root: number;
  readonly serial: number;
  readonly sourceNames: readonly string[];
}

// `Field.details` holds an index into KINDS in bits 2-0, a flag, the length of the calling
// instruction in bits 7-4, the interrupt type in bits 15-8, an index of a source name in bits 29-16,
// and a second flag.
const KINDS = ['call', 'far-call', 'int', 'exception', 'request', 'nmi', 'trace'] as const;
const [CALL, FAR_CALL, INT, EXCEPTION] = [0, 1, 2, 3];
const KIND_MASK = 7;
/** The routine may leave by a jump, so the frame lasts while CS:IP is in it, whatever SP is. */
const FOLLOWS_IP = 8;
/** With `FOLLOWS_IP`: the jump may go to any frame, and not only to the caller. */
const JUMPS_AWAY = 1 << 30;

/** A change of SP that comes this close to 64 KB is a small one that wrapped. */
const WRAP_BYTES = 0x400;
/** SP is on another stack if it is this far from where this stack's frames would put it. */
const NEARBY_BYTES = 32;
/** Bounds the searches, in frames along a stack and in bytes above SP. */
const MAX_SEARCHED_FRAMES = 256;
const MAX_SEARCHED_BYTES = 2048;

/** Keeps a frame for each call and handler entry that has not returned. */
export class Tracker {
  readonly table: FrameTable = new FrameTable();
  readonly routines: Routines;
  readonly #machine: Machine;
  readonly #sources: InterruptSources;
  readonly #onCall: ((address: number) => void) | undefined;
  #sourceNames: string[] = [];
  /** The key of the innermost frame at the last branch. */
  #current = UNKNOWN_CALLER;
  /** The parent of a stack's first frame: `NO_CALLER` if every call since reset was seen. */
  #root = UNKNOWN_CALLER;
  #serial = 0;
  #detachedAt: string | undefined;

  /** `onCall` is given the physical address that each call or interrupt goes to. */
  constructor(machine: Machine, onCall?: (address: number) => void) {
    this.#machine = machine;
    this.#onCall = onCall;
    this.#sources = new InterruptSources(machine);
    this.routines = new Routines(machine.bus);
  }

  /** Starts with no frames, unless the machine is where it was when the tracker was detached. */
  attach(): Unsubscribe {
    const { cpu } = this.#machine;
    const stopSources = this.#sources.attach();
    const stopBranches = cpu.traceBranches((branch) => this.#follow(branch), {
      jumps: false,
      onBatch: new FinishedCalls(this.routines).skipIn,
    });
    const moment = () => [this.#machine.clocks, ...Object.values(cpu.regs)].join();
    this.routines.invalidate();
    if (moment() !== this.#detachedAt) this.restore(undefined);
    return () => {
      stopBranches();
      stopSources();
      this.#detachedAt = moment();
    };
  }

  save(): TrackerState {
    this.#machine.cpu.flushBranches();
    return {
      frames: this.table.save(),
      current: this.#current,
      root: this.#root,
      serial: this.#serial,
      sourceNames: [...this.#sourceNames],
    };
  }

  /** Call it after restoring the machine. With no state, the tracker starts with no frames. */
  restore(state: TrackerState | undefined): void {
    this.#machine.cpu.flushBranches();
    if (state === undefined) {
      this.#clear(this.#machine.cpu.instructions === 0 ? NO_CALLER : UNKNOWN_CALLER);
      return;
    }
    this.table.restore(state.frames);
    this.#current = state.current;
    this.#root = state.root;
    this.#serial = state.serial;
    this.#sourceNames = [...state.sourceNames];
  }

  /** The key of the innermost frame that is still live with CS:IP at `at` and SS:SP at `stack`. */
  innermost(at: number, stack: number): number {
    const key = this.#current;
    if (key < 0) return key;
    const { words } = this.table;
    const index = this.table.indexOf(key);
    const top = words[index + Field.stack];
    const depth = (top & 0xffff) - (stack & 0xffff);
    const isPlain = (words[index + Field.details] & FOLLOWS_IP) === 0 && isSameSegment(top, stack);
    if (isPlain && depth >= 0 && depth < 0x10000 - WRAP_BYTES) return key;
    return this.#unwind(key, at, stack);
  }

  entryOf(key: number): FrameEntry {
    const details = this.table.get(key, Field.details);
    const kind = KINDS[details & KIND_MASK];
    if ((details & KIND_MASK) < INT) return { kind };
    return { kind, type: (details >> 8) & 0xff, source: this.#sourceNames[details >>> 16] };
  }

  /** Whether a frame was entered between two instructions, and not by one. */
  isInterruption(key: number): boolean {
    return this.#kindOf(key) > EXCEPTION;
  }

  /** The address after the instruction that made a frame. */
  returnAddressOf(key: number): number {
    const { table } = this;
    return advance(table.get(key, Field.site), (table.get(key, Field.details) >> 4) & 15);
  }

  #follow(branch: Branch): void {
    const from = (branch.fromCs << 16) | branch.fromIp;
    const to = (branch.cs << 16) | branch.ip;
    const stack = (branch.ss << 16) | branch.sp;
    const { kind, length } = branch;
    if (kind === 'call') this.#call(from, to, stack, 2, CALL, length);
    else if (kind === 'return') this.#return(from, to, stack, 2, length);
    else if (kind === 'far-call') this.#call(from, to, stack, 4, FAR_CALL, length);
    else if (kind === 'far-return') this.#return(from, to, stack, 4, length);
    else if (kind === 'iret') this.#return(from, to, stack, 6, 1);
    else if (kind === 'restore') this.#clear(UNKNOWN_CALLER);
    else if (kind === 'reset') this.#reset();
    else if (kind === 'move') this.#move(from, to, stack);
    else if (kind !== 'jump') {
      const name = this.#sources.nameOfBranch(branch);
      let source = this.#sourceNames.indexOf(name);
      if (source < 0) source = this.#sourceNames.push(name) - 1;
      const details = KINDS.indexOf(kind) | (branch.type << 8) | (source << 16);
      this.#call(from, to, stack, 6, details, length);
    }
  }

  #call(from: number, to: number, stack: number, size: number, kind: number, length: number): void {
    const { table } = this;
    let parent = this.innermost(from, advance(stack, size));
    this.#current = parent;
    this.#onCall?.(physical(to));
    // `call $+3` only reads IP.
    if (kind === CALL && to === advance(from, length)) return;
    const linkage = this.routines.linkageOf(to);
    if (linkage === Linkage.discards && kind === CALL) return;
    let flags = linkage === Linkage.pops ? FOLLOWS_IP : 0;
    if (linkage === Linkage.jumpsAway) flags = FOLLOWS_IP | JUMPS_AWAY;
    // A routine that pops its return address may make a call that uses the same word of the stack.
    const key = (physical(stack) + (flags ? 1 : 0)) & (MEMORY_SIZE - 1);
    if (key === parent) parent = table.parentOf(key);
    let at = table.allocate(key);
    if (at < 0) {
      this.#clear(UNKNOWN_CALLER);
      parent = UNKNOWN_CALLER;
      at = table.allocate(key);
    }
    const { words } = table;
    this.#serial = (this.#serial % 0x3fffffff) + 1;
    words[at + Field.serial] = this.#serial;
    words[at + Field.parent] = parent;
    words[at + Field.parentSerial] = parent < 0 ? 0 : table.get(parent, Field.serial);
    words[at + Field.site] = from;
    words[at + Field.stack] = stack;
    words[at + Field.entry] = to;
    words[at + Field.details] = kind | flags | ((length & 15) << 4);
    words[at + Field.tag] = 0;
    this.#current = key;
  }

  #return(from: number, to: number, stack: number, size: number, length: number): void {
    const released = length < 3 ? 0 : this.#bytesReleased(from, to, stack, size, length);
    const slot = advance(stack, -size - released);
    const key = physical(slot);
    if (key === this.#current || (this.table.has(key) && this.#returnsTo(key, to))) this.#pop(key);
    else this.#returnElsewhere(from, to, slot, stack, size === 6);
  }

  /** The operand of RET n. Usually it follows from the current frame, which saves reading it. */
  #bytesReleased(from: number, to: number, stack: number, size: number, length: number): number {
    const key = this.#current;
    const bytes = physical(stack) - size - key;
    if (key >= 0 && bytes >= 0 && bytes <= NEARBY_BYTES && this.#returnsTo(key, to)) return bytes;
    return this.routines.wordAt(advance(from, length - 2));
  }

  #returnsTo(key: number, to: number): boolean {
    if (this.returnAddressOf(key) === to) return true;
    // Some exceptions return to the instruction that trapped.
    return this.#kindOf(key) === EXCEPTION && this.table.get(key, Field.site) === to;
  }

  #pop(key: number): void {
    const { table } = this;
    this.#current = table.parentOf(key);
    table.words[table.indexOf(key) + Field.serial] = 0;
  }

  /** A return through a word of the stack, `slot`, that no known call pushed. */
  #returnElsewhere(from: number, to: number, slot: number, stack: number, isIret: boolean): void {
    const key = this.innermost(from, slot);
    const isMoved = key >= 0 && this.#followsIp(key);
    if (key >= 0 && (isMoved || key === physical(slot))) {
      this.#pop(key);
      if (this.#current === physical(slot) && !this.#returnsTo(key, to)) this.#pop(this.#current);
      return;
    }
    if (this.#switchesStack(from, slot, isIret)) {
      this.#current = this.#resume(this.#current, to, stack, this.routines.followsCall(to));
    } else if (key >= 0 && this.#returnsTo(key, to)) this.#pop(key);
    else this.#current = this.innermost(to, stack);
  }

  /** Whether an unmatched return has come from another stack, and is not just used as a jump. */
  #switchesStack(from: number, slot: number, isIret: boolean): boolean {
    const approach = this.routines.approachTo(from);
    if (approach !== 'other' || this.#current < 0) return approach === 'loads';
    const top = this.table.get(this.#current, Field.stack);
    if (isIret || !isSameSegment(top, slot)) return true;
    return !isPopped(top, slot) && ((top - slot) & 0xffff) > NEARBY_BYTES;
  }

  /**
   * The frame in which execution goes on after SP was loaded: one further out on this stack (a
   * longjmp), one on a suspended stack, or none (a new task).
   */
  #resume(left: number, at: number, stack: number, mayBeLongjmp: boolean): number {
    const { table } = this;
    const isRunning = (key: number) =>
      !this.#followsIp(key) && this.routines.at(table.get(key, Field.entry)).body.has(physical(at));
    const outer = this.#dropPopped(left, stack);
    const isOnStack = outer >= 0 && isSameSegment(table.get(outer, Field.stack), stack);
    if (isOnStack && outer !== left && isRunning(outer)) return outer;
    if (!mayBeLongjmp) return this.#root;
    const bytes = Math.min(MAX_SEARCHED_BYTES, 0x10000 - (stack & 0xffff || 0x10000));
    for (let offset = 0; offset < bytes; offset++) {
      const key = physical(advance(stack, offset));
      if (table.has(key) && isRunning(key)) return key;
    }
    // The search cannot see past a jump table.
    const isUnsure = isOnStack && !this.routines.at(table.get(outer, Field.entry)).isComplete;
    return isUnsure ? outer : this.#root;
  }

  #unwind(innermost: number, at: number, stack: number): number {
    const { table, routines } = this;
    let key = innermost;
    while (key >= 0 && this.#followsIp(key)) {
      if (routines.contains(table.get(key, Field.entry), at)) return key;
      const jumpedAway = (table.get(key, Field.details) & JUMPS_AWAY) !== 0;
      key = table.parentOf(key);
      if (jumpedAway) return this.#resume(key, at, stack, true);
    }
    const outer = this.#dropPopped(key, stack);
    return outer < 0 && key >= 0 && this.#isOnOwnStack(key, stack) ? key : outer;
  }

  /** Skips the frames whose return addresses lie below SP, and any called from them. */
  #dropPopped(innermost: number, stack: number): number {
    const { table } = this;
    let live = innermost;
    let foreign = 0;
    for (let key = innermost; key >= 0 && foreign < MAX_SEARCHED_FRAMES; ) {
      const top = table.get(key, Field.stack);
      key = table.parentOf(key);
      if (!isSameSegment(top, stack)) foreign++;
      else if (isPopped(top, stack)) live = key;
      else break;
    }
    return live;
  }

  /** Whether a handler has moved SP well above every frame, to a stack in the same segment. */
  #isOnOwnStack(innermost: number, stack: number): boolean {
    const { table } = this;
    if (this.#kindOf(innermost) < INT) return false;
    for (let key = innermost; key >= 0; key = table.parentOf(key)) {
      const top = table.get(key, Field.stack);
      if (isSameSegment(top, stack) && ((stack - top) & 0xffff) <= NEARBY_BYTES) return false;
    }
    return true;
  }

  /** A loader sets both CS and SS. A debugger that only moves IP leaves the frames as they are. */
  #move(from: number, to: number, stack: number): void {
    if (from === to) return;
    this.routines.invalidate();
    if (this.#current < 0 || isSameSegment(from, to)) return;
    if (!isSameSegment(this.table.get(this.#current, Field.stack), stack))
      this.#current = NO_CALLER;
  }

  #reset(): void {
    this.routines.invalidate();
    this.#clear(NO_CALLER);
  }

  #clear(root: number): void {
    this.table.clear();
    this.#root = root;
    this.#current = root;
  }

  #kindOf(key: number): number {
    return this.table.get(key, Field.details) & KIND_MASK;
  }

  #followsIp(key: number): boolean {
    return (this.table.get(key, Field.details) & FOLLOWS_IP) !== 0;
  }
}

function isSameSegment(a: number, b: number): boolean {
  return (a ^ b) >>> 16 === 0;
}

/** Whether SP has risen above the word at `slot`. Both are in one segment. */
function isPopped(slot: number, stack: number): boolean {
  const rise = (stack & 0xffff) - (slot & 0xffff);
  return rise > 0 ? rise < 0x10000 - WRAP_BYTES : rise <= WRAP_BYTES - 0x10000;
}
