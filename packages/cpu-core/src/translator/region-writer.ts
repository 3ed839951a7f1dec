// Writes one region: a function that holds many blocks, with the registers in its locals.
import type { PageTable } from '@am186/device';
import { type Block, Code, type Label, type Variable } from '../code/code.js';
import { entryLength, idleClocks } from '../instructions/entry.js';
import { perform } from '../instructions/perform.js';
import { isQuick } from '../instructions/quickness.js';
import { QuickBackend } from '../model/quick-backend.js';
import { Slot } from '../model/slots.js';
import { AHEAD_AFTER_JUMP, idle, queueSize, takeBytes } from '../model/timing.js';
import { BlockEngine, type Frame } from './block-engine.js';
import type { MainRam } from './main-ram.js';
import { type Instruction, readInstruction } from './source.js';
import { type Door, doorKey, Exit, findDoor, MOST_BLOCKS } from './tables.js';

/** What a region is written for. */
export interface Brief {
  readonly number: number;
  readonly pages: PageTable;
  readonly isNarrow: boolean;
  /** Of the memory that holds its code. */
  readonly cycleClocks: number;
  readonly slowestCycle: number;
  readonly mostInstructions: number;
  readonly mainRam: MainRam | undefined;
  /** The addresses of instructions that are known to reach outside it. */
  readonly strays: ReadonlySet<number>;
  /** How soon a door should join the region: 0 for never, and a higher number for sooner. */
  readonly urgency: (door: Door) => number;
}

export interface WrittenRegion {
  readonly code: Code;
  readonly mainRam: MainRam | undefined;
  /** The doors that lead in, and the block of each. */
  readonly doors: readonly { readonly door: Door; readonly block: number }[];
  readonly instructions: readonly (Instruction & { readonly stores: boolean })[];
}

interface Target {
  readonly door: Door;
  readonly index: number;
  readonly label: Label;
  /** Until it is written, it is a stub that looks its door up. */
  body?: Block;
  loopsToItself: boolean;
  urgency: number;
}

const IN_LOCALS = [
  'AX',
  'CX',
  'DX',
  'BX',
  'SP',
  'BP',
  'SI',
  'DI',
  'CS',
  'IP',
  'ahead',
  'budget',
  'count',
  'CF',
  'overflowBits',
  'auxiliaryBits',
  'result',
] as const;

/** A block goes on through another's door while it is this short, which keeps small loops whole. */
const SHORT_BLOCK = 12;
const LONGEST_BLOCK = 64;

export function writeRegion(brief: Brief, roots: readonly Door[]): WrittenRegion {
  return new RegionWriter(brief).write(roots);
}

class RegionWriter implements Frame {
  readonly code = new Code();
  readonly locals = new Map<number, Variable>();
  readonly constants: ReadonlyMap<number, number>;
  readonly slowestCycle: number;

  readonly #brief: Brief;
  readonly #targets = new Map<number, Target>();
  readonly #instructions: WrittenRegion['instructions'][number][] = [];
  readonly #waiting: Target[] = [];
  readonly #labels = {
    exit: { name: 'exit' },
    dispatch: { name: 'dispatch' },
    lookUp: { name: 'lookUp' },
    itself: { name: 'itself' },
  };
  readonly #next: Variable;
  readonly #reason: Variable;
  #current: Target | undefined;

  constructor(brief: Brief) {
    const { code } = this;
    const byteCost = brief.cycleClocks << +brief.isNarrow;
    this.#brief = brief;
    this.slowestCycle = brief.slowestCycle;
    this.constants = new Map([
      [Slot.zero, 0],
      [Slot.narrow, +brief.isNarrow],
      [Slot.byteCost, byteCost],
      [Slot.fullQueue, byteCost * queueSize(brief.isNarrow)],
    ]);
    this.#next = code.variable('next', code.parameter('block'));
    this.#reason = code.variable('reason', Exit.elsewhere);
    for (const name of IN_LOCALS)
      this.locals.set(Slot[name], code.variable(name, code.load('slots', Slot[name])));
  }

  write(roots: readonly Door[]): WrittenRegion {
    for (const root of roots) this.#invite(root, this.#brief.urgency(root));
    const hasRoom = () =>
      this.#instructions.length < this.#brief.mostInstructions &&
      this.#targets.size < MOST_BLOCKS - 2 * LONGEST_BLOCK;
    while (this.#waiting.length > 0 && hasRoom()) {
      // Of equals, the latest comes first, so that a region follows the flow of control.
      const best = this.#waiting.reduce((a, b) => (b.urgency >= a.urgency ? b : a));
      this.#waiting.splice(this.#waiting.indexOf(best), 1);
      best.body = this.#writeBlock(best);
    }
    this.#assemble();
    const written = [...this.#targets.values()].filter(({ body }) => body !== undefined);
    const doors = written.map(({ door, index }) => ({ door, block: index }));
    return {
      code: this.code,
      mainRam: this.#brief.mainRam,
      doors,
      instructions: this.#instructions,
    };
  }

  goTo(door: Door, isJump: boolean): void {
    const { code } = this;
    const from = this.#current as Target;
    const to = this.#invite(door, isJump ? this.#brief.urgency(door) : from.urgency);
    if (to === from) {
      from.loopsToItself = true;
      code.again(this.#labels.itself);
    } else if (inLayoutOrder(from, to) < 0) {
      code.leave(to.label);
    } else {
      code.set(this.#next, to.index);
      code.again(this.#labels.dispatch);
    }
  }

  lookUp(): void {
    this.code.leave(this.#labels.lookUp);
  }

  exit(reason: number): void {
    this.code.set(this.#reason, reason);
    this.code.leave(this.#labels.exit);
  }

  #invite(door: Door, urgency: number): Target {
    const key = doorKey(door);
    let target = this.#targets.get(key);
    if (target === undefined) {
      const index = this.#targets.size;
      target = { door, index, label: { name: `block${index}` }, loopsToItself: false, urgency: 0 };
      this.#targets.set(key, target);
    }
    if (urgency > 0 && target.urgency === 0) this.#waiting.push(target);
    target.urgency = Math.max(target.urgency, urgency);
    return target;
  }

  #writeBlock(target: Target): Block | undefined {
    const { pages, isNarrow, cycleClocks, mostInstructions, urgency } = this.#brief;
    const { cs } = target.door;
    const read = (ip: number) => readInstruction(pages, isNarrow, cycleClocks, cs, ip);
    if (read(target.door.ip) === undefined) return undefined;

    this.#current = target;
    return this.code.detached(() => {
      const engine = new BlockEngine(this, target.door);
      for (let length = 0; !engine.hasLeft; length++) {
        const { ip, ahead } = engine.position;
        const instruction = read(ip);
        const isDoor = ahead !== undefined && urgency({ cs, ip, ahead: AHEAD_AFTER_JUMP }) > 0;
        const limit = Math.min(isDoor ? SHORT_BLOCK : LONGEST_BLOCK, mostInstructions);
        if (instruction === undefined || length >= limit) {
          engine.goOn(false);
          break;
        }
        this.#writeInstruction(engine, instruction);
        const { mnemonic } = instruction.pieces[instruction.pieces.length - 1].variant.form;
        const returnDoor = { cs, ip: ip + instruction.length, ahead: AHEAD_AFTER_JUMP };
        if (mnemonic === 'call' && urgency(returnDoor) > 0)
          this.#invite(returnDoor, urgency(returnDoor));
      }
    });
  }

  #writeInstruction(engine: BlockEngine, instruction: Instruction): void {
    const { code } = this;
    const writePieces = () => {
      for (const { variant, entry, head, tail } of instruction.pieces) {
        const backend = new QuickBackend(engine);
        takeBytes(backend, code.value(entryLength(entry)));
        idle(backend, idleClocks(entry));
        perform(backend, variant, {
          head: code.value(head),
          tail: () => code.value(tail),
          entry: code.value(entry),
        });
        backend.finish();
      }
    };
    const { mainRam, strays } = this.#brief;
    engine.write(
      strays.has(instruction.address) ? undefined : mainRam,
      isTranslatable(instruction) ? writePieces : () => engine.abandon(),
    );
    this.#instructions.push({ ...instruction, stores: engine.stores });
  }

  /**
   * Nests the blocks by address, so that a jump forwards is a plain branch. A jump backwards, or to
   * an address that only the run can tell, goes round the dispatching loop.
   */
  #assemble(): void {
    const { code } = this;
    const { exit, dispatch, lookUp, itself } = this.#labels;
    const targets = [...this.#targets.values()];
    const local = (slot: number) => this.locals.get(slot) as Variable;
    const stub = ({ cs, ip, ahead }: Door) => {
      code.set(local(Slot.CS), cs);
      code.set(local(Slot.IP), ip);
      code.set(local(Slot.ahead), ahead);
      code.leave(exit);
    };
    let nest = code.detached(() =>
      code.leaveBy(
        code.get(this.#next),
        targets.map(({ label }) => label),
      ),
    );
    for (const { label, door, body, loopsToItself } of targets.toSorted(inLayoutOrder)) {
      const inner = nest;
      nest = code.detached(() => {
        code.block(label, () => code.append(inner));
        if (body === undefined) stub(door);
        else if (loopsToItself) code.loop(itself, () => code.append(body));
        else code.append(body);
      });
    }

    code.block(exit, () =>
      code.loop(dispatch, () => {
        code.block(lookUp, () => code.append(nest));
        const [cs, ip, ahead] = [Slot.CS, Slot.IP, Slot.ahead].map((slot) => code.get(local(slot)));
        const { region, block } = findDoor(code, cs, ip, ahead);
        code.when(region.isNot(this.#brief.number), () => code.leave(exit));
        code.set(this.#next, block);
      }),
    );
    code.store('slots', Slot.region, this.#brief.number);
    for (const [slot, variable] of this.locals) code.store('slots', slot, code.get(variable));
    for (const slot of [Slot.byteCost, Slot.fullQueue])
      code.store('slots', slot, this.constants.get(slot) ?? 0);
    code.return(code.get(this.#reason));
  }
}

function inLayoutOrder({ door: a, index: i }: Target, { door: b, index: j }: Target): number {
  return a.cs + a.ip - (b.cs + b.ip) || i - j;
}

/** Of the prefixes, only one that names a segment is. */
function isTranslatable({ pieces }: Instruction): boolean {
  const [last, prefix] = pieces.toReversed();
  if (last.variant.form.isPrefix || (prefix && !/^.s$/.test(prefix.variant.form.mnemonic)))
    return false;
  return isQuick(last.variant, last.head);
}
