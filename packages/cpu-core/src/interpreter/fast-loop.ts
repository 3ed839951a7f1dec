// Generates the interpreter's fast path, `runFastPath`: one loop that fetches an instruction and
// switches on its variant, with the most used slots in locals. The loop makes no calls, so the
// host's compiler can keep those locals in registers.
import { PAGE_SIZE } from '@am186/device';
import { NARROW_PAGE_BIT, PAGE_OFFSET_MASK } from '@am186/device/internal';
import type { Code } from '../code/code.js';
import type { Variable } from '../code/symbols.js';
import type { Value } from '../code/value.js';
import { enterHandler } from '../instructions/control.js';
import { VARIANTS, type Variant } from '../instructions/decode.js';
import { descriptorField } from '../instructions/descriptor.js';
import { bindOperands, emitElement, emitInstruction, locate } from '../instructions/emit.js';
import { fitsFastPath, hasFastPath } from '../instructions/fast-path.js';
import { FastBackend } from '../model/fast-backend.js';
import { Processor } from '../model/processor.js';
import { HOT_COUNTER_COUNT, HOT_COUNTERS, READ_PAGES, Slot } from '../model/slots.js';
import { idle, setFetchSpeed, takeBytes, waitForBytes } from '../model/timing.js';
import { LoopWriter } from './loop-writer.js';
import { elementClocks } from './slow-path.js';
import { WebAssemblyLoopWriter } from './webassembly-loop-writer.js';

/** With a segment prefix. */
const LONGEST_INSTRUCTION = 7;
const SEGMENT_PREFIX_CLOCKS = 2;

const IN_LOCALS = [
  'IP',
  'prefetched',
  'budget',
  'count',
  'byteCost',
  'fullQueue',
  'narrow',
  'CF',
  'overflowBits',
  'auxiliaryBits',
  'result',
] as const;

/** Forms that real code seldom runs stay out of the loop, to keep it small and quick to compile. */
function isCommon({ form, isMemory }: Variant): boolean {
  const { mnemonic, operands, width, isPrefix } = form;
  if (isPrefix || /^(aa.|da.|bound|into|j[np]?o|jpe|pusha|popa)$/.test(mnemonic)) return false;
  if (isMemory && /^(ro[lr]|not|neg|xchg)$/.test(mnemonic)) return false;
  if (/^(r[oc][lr]|s[ha][lr])$/.test(mnemonic)) {
    return operands[1] === '1'
      ? !isMemory || width === 16
      : !isMemory && !mnemonic.startsWith('rc');
  }
  if (width === 8 && /^(i?mul|i?div)$/.test(mnemonic)) return mnemonic === 'mul' && !isMemory;
  return !(isMemory && width === 8 && /^(adc|sbb)$/.test(mnemonic));
}

/** V8 optimizes no JavaScript function past 60 KB of bytecode, which leaves no room for these. */
function isLong({ form }: Variant): boolean {
  return /^(enter|int3?)$/.test(form.mnemonic);
}

/**
 * Builds the loop, which runs instructions until the budget is spent or one needs the slow path, and
 * then returns 0. The WebAssembly one works with the translator: it counts jumps, and returns 1 at a
 * hot branch target.
 */
export function instructionLoop(language: 'JavaScript' | 'WebAssembly'): Code {
  const isJavaScript = language === 'JavaScript';
  const writer = isJavaScript ? new LoopWriter(IN_LOCALS) : new WebAssemblyLoopWriter();
  const { code } = writer;
  if (!isJavaScript) code.parameter('unused');
  const variants = VARIANTS.filter(
    (variant) => isCommon(variant) && !(isJavaScript && isLong(variant)),
  ).filter(hasFastPath);
  const lastRegisterVariant = VARIANTS.filter(({ isMemory }) => !isMemory).length;
  const displacement = code.variable('displacement', 0);
  const findCode = codeFinder(writer);
  const takeSegmentPrefix = prefixTaker(writer);
  // In WebAssembly each processor has a table of its own.
  const descriptorBase = isJavaScript
    ? writer
        .get(Slot.tracedBranches)
        .shiftLeft(1)
        .or(writer.get(Slot.narrow))
        .shiftLeft(16)
        .named('descriptorBase')
    : 0;

  const mustCountJump = code.variable('mustCountJump', 0);
  const isHot = code.variable('isHot', 0);
  if (!isJavaScript) writer.jumped = () => code.set(mustCountJump, 1);
  const countJumpTarget = () =>
    code.when(code.get(mustCountJump), () => {
      const index = writer
        .get(Slot.CS)
        .plus(writer.get(Slot.IP))
        .and(HOT_COUNTER_COUNT - 1)
        .plus(HOT_COUNTERS)
        .named('counterSlot');
      const countdown = code.load('slots', index).named('countdown');
      code.set(mustCountJump, 0);
      code.set(isHot, countdown.isBelow(1));
      writer.bailOutIf(code.get(isHot));
      code.store('slots', index, countdown.minus(1));
    });

  writer.loop(
    () => {
      const at = takeSegmentPrefix(findCode()).named('codeOffset');
      const head = code.load('dword', at).named('head');
      const descriptor = code
        .load('descriptors', head.unsigned(16).or(descriptorBase))
        .named('descriptor');
      const number = descriptorField(descriptor, 'variant');
      const common = new FastBackend(writer);
      waitForBytes(common, descriptorField(descriptor, 'length'));
      idle(common, descriptorField(descriptor, 'idleClocks'));

      const dispatch = (isMemory: boolean) => () => {
        const location = isMemory
          ? locate(
              new Processor(common),
              descriptor,
              takeDisplacement(writer, displacement, head, descriptor),
            )
          : undefined;
        const access = location && common.share(location.address);
        const tail = isMemory ? code.load('word', at.plus(4)).named('tail') : undefined;
        const bytes = {
          head,
          tail: () => tail ?? code.load('word', at.plus(4)),
          descriptor,
          location,
        };
        const group = variants.filter((variant) => variant.isMemory === isMemory);
        // Binding the operands here computes their common subexpressions once, ahead of the switch.
        for (const variant of group)
          if (variant.form.hasModRm) bindOperands(common, variant, bytes);
        const cases = new Map<number, () => void>();
        for (const variant of group) {
          const { hasModRm, immediateBytes } = variant.form;
          cases.set(variant.number, () => {
            // IP advances by a constant, so that the host can fetch the next instruction without
            // waiting for this one's descriptor to load.
            writer.set(Slot.IP, writer.get(Slot.IP).plus(1 + +hasModRm + immediateBytes));
            writer.write((to) => emitInstruction(to, variant, bytes), access);
          });
        }
        code.switch(number, cases, () => writer.bailOut());
      };
      code.when(number.isAbove(lastRegisterVariant), dispatch(true), dispatch(false));
      writer.set(Slot.count, writer.get(Slot.count).plus(1));
    },
    isJavaScript ? undefined : countJumpTarget,
  );
  code.return(code.get(isHot));
  return code;
}

/**
 * Returns a function that emits code to run a segment prefix, if there is one at an offset in memory.
 * That code gives the offset of the opcode.
 */
function prefixTaker(writer: LoopWriter): (at: Value) => Value {
  const { code } = writer;
  const opcodeAt = code.variable('opcodeAt', 0);
  writer.keepInLocal('override');
  return (at) => {
    const byte = code.load('byte', at).named('firstByte');
    writer.set(Slot.override, 0);
    code.set(opcodeAt, at);
    // 26h, 2Eh, 36h and 3Eh, which have the segment's number in bits 4-3.
    code.when(byte.and(0xe7).is(0x26), () => {
      const backend = new FastBackend(writer);
      takeBytes(backend, code.value(1));
      idle(backend, SEGMENT_PREFIX_CLOCKS);
      writer.set(Slot.override, byte.bits(3, 2).plus(Slot.ES));
      code.set(opcodeAt, at.plus(1));
    });
    return code.get(opcodeAt);
  };
}

/** Returns the displacement, and advances IP by its length. */
function takeDisplacement(
  writer: LoopWriter,
  displacement: Variable,
  head: Value,
  descriptor: Value,
): Value {
  const { code } = writer;
  const length = descriptorField(descriptor, 'displacementBytes');
  code.set(displacement, 0);
  for (const bytes of [1, 2]) {
    code.when(length.is(bytes), () => {
      code.set(displacement, head.shiftRight(16).signed(8 * bytes));
      writer.set(Slot.IP, writer.get(Slot.IP).plus(bytes));
    });
  }
  return code.get(displacement);
}

/**
 * Returns a function that emits code to map CS:IP to an offset in memory. That code caches a range
 * of IP values, about a page long, within which an instruction's bytes are contiguous and its
 * offset is IP plus `distance`.
 */
function codeFinder(writer: LoopWriter): () => Value {
  const { code } = writer;
  const [first, last, distance] = ['firstIp', 'lastIp', 'distance'].map((name) =>
    code.variable(name, -1),
  );
  writer.onNewCodeSegment = () => code.set(last, -1);

  const lookUp = (ip: Value) => {
    const address = writer.get(Slot.CS).plus(ip).unsigned(20).named('codeAddress');
    const page = code.load('slots', address.shiftRight(8).plus(READ_PAGES)).named('page');
    const nextPage = code
      .load('slots', address.plus(PAGE_SIZE).bits(8, 12).plus(READ_PAGES))
      .named('nextPage');
    const pageStart = ip.minus(address.and(PAGE_SIZE - 1)).named('pageStart');
    // An instruction may cross the end of the page only if the next page is contiguous with it.
    const margin = nextPage.is(page.plus(PAGE_SIZE)).select(1, LONGEST_INSTRUCTION);
    const lastIp = pageStart
      .plus(PAGE_SIZE)
      .minus(margin)
      .atMost(0xffff - LONGEST_INSTRUCTION)
      .named('newLastIp');
    writer.bailOutIf(page.is(0));
    writer.bailOutIf(ip.isAbove(lastIp));
    code.set(first, pageStart);
    code.set(last, lastIp);
    code.set(distance, page.and(PAGE_OFFSET_MASK).minus(pageStart));
    const fetchClocks = page.and(PAGE_SIZE - 1).shiftLeft(page.shiftRight(NARROW_PAGE_BIT));
    setFetchSpeed(new FastBackend(writer), fetchClocks);
  };
  return () => {
    const ip = writer.get(Slot.IP);
    const isOutside = ip.minus(code.get(first)).or(code.get(last).minus(ip)).isBelow(0);
    code.when(isOutside, () => lookUp(ip));
    return ip.plus(code.get(distance));
  };
}

/**
 * Builds the fast path of a handler's entry, for WebAssembly. Its parameter is the interrupt type. It
 * returns 1, or 0 if it has done nothing and the slow path is needed.
 */
export function handlerEntry(): Code {
  const writer = new WebAssemblyLoopWriter();
  const { code } = writer;
  const type = code.parameter('type');
  const isDone = code.variable('isDone', 0);
  writer.loop(
    () => {
      writer.write((backend) => enterHandler(new Processor(backend), type));
      code.set(isDone, 1);
    },
    () => writer.bailOut(),
  );
  code.return(code.get(isDone));
  return code;
}

/** Builds the fast path of a repeated string instruction, if it has one. */
export function elementLoop(variant: Variant): Code | undefined {
  const element = (backend: FastBackend) => emitElement(backend, variant, elementClocks(variant));
  if (!fitsFastPath(element)) return undefined;
  const writer = new LoopWriter([...IN_LOCALS, 'repeat', 'CX', 'SI', 'DI']);
  return writer.loop(() => {
    writer.bailOutIf(writer.get(Slot.repeat).is(0));
    writer.write(element);
  });
}
