// The interpreter's quick half: one loop around one switch, with the busiest slots in locals. It
// holds no call, so the host's compiler can keep those in registers.
import { PAGE_SIZE } from '@am186/device';
import type { Code, Variable } from '../code/code.js';
import type { Value } from '../code/value.js';
import { VARIANTS, type Variant } from '../instructions/decode.js';
import { entryField } from '../instructions/entry.js';
import { bindOperands, locate, perform } from '../instructions/perform.js';
import { canBeQuick, isQuick } from '../instructions/quickness.js';
import { Processor } from '../model/processor.js';
import { QuickBackend } from '../model/quick-backend.js';
import { HEAT, HEAT_SIZE, READ_PAGES, Slot } from '../model/slots.js';
import { idle, setFetchSpeed, waitForBytes } from '../model/timing.js';
import { performElement } from './general-routines.js';
import { LoopEngine } from './loop-engine.js';

const LONGEST_INSTRUCTION = 6;

const IN_LOCALS = [
  'IP',
  'ahead',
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

/**
 * V8 optimizes no function past 60 KB of bytecode, and takes longer the larger it is, so forms that
 * real code seldom runs stay out of the loop.
 */
function isCommon({ form, isMemory }: Variant): boolean {
  const { mnemonic, operands, width } = form;
  if (/^(aa.|da.|bound|into|j[np]?o|jpe|pusha|popa)$/.test(mnemonic) || form.isPrefix) return false;
  if (/^(r[oc][lr]|s[ha][lr])$/.test(mnemonic)) {
    return operands[1] === '1'
      ? !isMemory || width === 16
      : !isMemory && !mnemonic.startsWith('rc');
  }
  if (width === 8 && /^(i?mul|i?div)$/.test(mnemonic)) return mnemonic === 'mul' && !isMemory;
  return !(isMemory && width === 8 && /^(adc|sbb|neg|not|xchg)$/.test(mnemonic));
}

/**
 * Runs instructions until the budget is spent, or up to one that general code must run. Gives 1 if it
 * stopped at a jump's target instead, for the translator to look at.
 */
export function instructionLoop(): Code {
  const engine = new LoopEngine(IN_LOCALS, [[Slot.override, 0]]);
  const { code } = engine;
  const variants = VARIANTS.filter(isCommon).filter((variant) => isQuick(variant));
  const lastInRegister = VARIANTS.filter(({ isMemory }) => !isMemory).length;
  const displacement = code.variable('displacement', 0);
  const findCode = codeFinder(engine);
  const firstKey = engine.get(Slot.narrow).shiftLeft(16);

  const heatStep = code.variable('heatStep', 0);
  const stepForJump = engine.get(Slot.heatStep);
  const isHot = code.variable('isHot', 0);
  engine.jumped = () => code.set(heatStep, stepForJump);
  const warmTarget = () =>
    code.when(code.get(heatStep), () => {
      const index = engine
        .get(Slot.CS)
        .plus(engine.get(Slot.IP))
        .and(HEAT_SIZE - 1)
        .plus(HEAT);
      const countdown = code.load('slots', index);
      code.set(heatStep, 0);
      code.set(isHot, countdown.isBelow(1));
      engine.abandonIf(code.get(isHot));
      code.store('slots', index, countdown.minus(1));
    });

  engine.loop(() => {
    const at = findCode();
    const head = code.load('dword', at);
    const entry = code.load('entries', head.unsigned(16).or(firstKey));
    const number = entryField(entry, 'variant');
    const common = new QuickBackend(engine);
    waitForBytes(common, entryField(entry, 'length'));
    idle(common, entryField(entry, 'idleClocks'));

    const dispatch = (isMemory: boolean) => () => {
      const location = isMemory
        ? locate(new Processor(common), entry, takeDisplacement(engine, displacement, head, entry))
        : undefined;
      const place = location && common.share(location.address);
      const tail = isMemory ? code.load('word', at.plus(4)) : undefined;
      const bytes = { head, tail: () => tail ?? code.load('word', at.plus(4)), entry, location };
      const group = variants.filter((variant) => variant.isMemory === isMemory);
      // What ModRM's operands have in common is then worked out once, ahead of the switch.
      for (const variant of group) if (variant.form.hasModRm) bindOperands(common, variant, bytes);
      const cases = new Map<number, () => void>();
      for (const variant of group) {
        const { hasModRm, immediateBytes } = variant.form;
        cases.set(variant.number, () => {
          // By a constant, so that the host need not wait for the entry to find the next instruction.
          engine.set(Slot.IP, engine.get(Slot.IP).plus(1 + +hasModRm + immediateBytes));
          engine.write((to) => perform(to, variant, bytes), place);
        });
      }
      code.switch(number, cases, () => engine.abandon());
    };
    code.when(number.isAbove(lastInRegister), dispatch(true), dispatch(false));
    engine.set(Slot.count, engine.get(Slot.count).plus(1));
  }, warmTarget);
  code.return(code.get(isHot));
  return code;
}

/** Gives the displacement, and moves IP on by its length. */
function takeDisplacement(
  engine: LoopEngine,
  displacement: Variable,
  head: Value,
  entry: Value,
): Value {
  const { code } = engine;
  const length = entryField(entry, 'displacementBytes');
  code.set(displacement, 0);
  for (const bytes of [1, 2]) {
    code.when(length.is(bytes), () => {
      code.set(displacement, head.shiftRight(16).signed(8 * bytes));
      engine.set(Slot.IP, engine.get(Slot.IP).plus(bytes));
    });
  }
  return code.get(displacement);
}

/**
 * Gives what writes the code that finds the next instruction in memory. It remembers the run of IP
 * values, about a page long, from which an instruction's bytes all lie in a row.
 */
function codeFinder(engine: LoopEngine): () => Value {
  const { code } = engine;
  const [first, last, distance] = ['firstIp', 'lastIp', 'distance'].map((name) =>
    code.variable(name, -1),
  );
  engine.onNewCodeSegment = () => code.set(last, -1);

  const lookUp = (ip: Value) => {
    const address = engine.get(Slot.CS).plus(ip).unsigned(20);
    const page = code.load('slots', address.shiftRight(8).plus(READ_PAGES));
    const nextPage = code.load('slots', address.plus(PAGE_SIZE).bits(8, 12).plus(READ_PAGES));
    const pageStart = ip.minus(address.and(PAGE_SIZE - 1));
    const reach = nextPage.is(page.plus(PAGE_SIZE)).choose(1, LONGEST_INSTRUCTION);
    const lastIp = pageStart
      .plus(PAGE_SIZE)
      .minus(reach)
      .atMost(0xffff - LONGEST_INSTRUCTION);
    engine.abandonIf(page.is(0));
    engine.abandonIf(ip.isAbove(lastIp));
    code.set(first, pageStart);
    code.set(last, lastIp);
    code.set(distance, page.and(-PAGE_SIZE).minus(pageStart));
    setFetchSpeed(new QuickBackend(engine), page.and(PAGE_SIZE - 1));
  };
  return () => {
    const ip = engine.get(Slot.IP);
    const isOutside = ip.minus(code.get(first)).or(code.get(last).minus(ip)).isBelow(0);
    code.when(isOutside, () => lookUp(ip));
    return ip.plus(code.get(distance));
  };
}

/** Runs elements of a repeated string instruction while they stay in plain memory. */
export function elementLoop(variant: Variant): Code | undefined {
  if (!canBeQuick((backend) => performElement(backend, variant))) return undefined;
  const engine = new LoopEngine([...IN_LOCALS, 'repeat', 'CX', 'SI', 'DI']);
  return engine.loop(() => {
    engine.abandonIf(engine.get(Slot.repeat).is(0));
    engine.write((backend) => performElement(backend, variant));
  });
}
