// The NMI request halts DMA at once, so its handler runs even if a channel never gives up the bus.
import { describe, expect, it } from 'vitest';
import { dma as copyBlock, forever, Lockstep, x86 } from '../engines.fixture.js';
import type { Machine } from '../index.js';
import { type Code, NOP, SPIN, word } from '../machine.fixture.js';
import { digest } from '../snapshot/snapshot.fixture.js';
import { chipFixture, DMA, dma, IRET, normal, OPEN_MEMORY, PORT, set } from './chip.fixture.js';

const DHLT = 0x8000;
const NMI_TYPE = 2;
const COUNT = 50_000;
/** From one fixed byte of RAM to another: 8 clocks a transfer. */
const STILL = 0x9000;
const BLOCK = dma(0, 0x3000, 0x2000, COUNT, STILL);
/** The transfer under way, the entry, and the handler up to its note, with room for the 188. */
const PROMPT = 150;

function pulseNmi(machine: Machine): void {
  machine.setPin('NMI', 'high');
  machine.setPin('NMI', 'low');
}

describe.each(['am186er', 'am188er', '80c186'])('on the %s', (chip) => {
  // Intel's UMCS and LMCS have other layouts, in which OPEN_MEMORY's values still open both memories.
  function inBlock(handler: Code) {
    const made = chipFixture(chip, [BLOCK, SPIN], { handler });
    made.machine.run({ clocks: 10_000 });
    return made;
  }

  it('the handler starts at once in an unsynchronized block, with DHLT set and the count standing', () => {
    const { machine, notes } = inBlock([SPIN]);
    const left = machine.register('D0TC');
    expect(left).toBeLessThan(COUNT - 1000);
    pulseNmi(machine);
    expect(machine.register('INTSTS')).toBe(DHLT);
    machine.run({ clocks: PROMPT });
    expect(notes).toEqual([NMI_TYPE]);
    machine.run({ clocks: 10_000 });
    expect([machine.register('INTSTS'), machine.register('D0TC')]).toEqual([DHLT, left]);
  });

  it('the block goes on to its end after the IRET', () => {
    const { machine, notes } = inBlock([]);
    pulseNmi(machine);
    machine.run({ clocks: 8 * COUNT });
    expect(notes).toEqual([NMI_TYPE]);
    expect([machine.register('INTSTS'), machine.register('D0TC')]).toEqual([0, 0]);
  });

  it('a snapshot between the request and the handler changes nothing', () => {
    const { machine } = inBlock([]);
    pulseNmi(machine);
    const copy = machine.fork();
    machine.run({ clocks: 1000 });
    for (const end = machine.clocks; copy.clocks < end; ) copy.run({ clocks: 1 });
    expect(digest(copy.save())).toEqual(digest(machine.save()));
  });
});

describe('with a channel that never stops', () => {
  const ENDLESS = [normal(12), dma(0, 0x3000, 0x2000, 0, STILL | DMA.SOURCE_SYNC)];

  it('each NMI is served', () => {
    const { machine, notes } = chipFixture('am186er', [...ENDLESS, SPIN], { handler: [] });
    machine.setPin('DRQ0', 'high');
    for (let served = 1; served <= 3; served++) {
      machine.run({ clocks: 5000 });
      pulseNmi(machine);
      machine.run({ clocks: PROMPT });
      expect(notes).toHaveLength(served);
    }
  });

  const POP_DS = 0x1f;
  // pushf; push cs; push 0; push ds
  const FRAME = x86`9C 0E 6A 00 1E`;
  // mov dx, INTSTS; xor ax, ax; push ds
  const OPERANDS = x86`BA ${word(PORT.INTSTS)} 31 C0 1E`;

  it.each([
    ['an IRET', FRAME, IRET],
    ['a write to INTSTS', OPERANDS, 0xef],
  ])('%s between the request and its handler leaves DMA halted', (_, prepare, opcode) => {
    // POP DS holds NMI off for one more instruction.
    const before = [set({ INTSTS: DHLT }), ...ENDLESS, prepare, POP_DS];
    const { machine, notes } = chipFixture('am186er', [...before, opcode, NOP, SPIN], {
      handler: [SPIN],
    });
    machine.setPin('DRQ0', 'high');
    while (machine.cpu.regs.ip !== [OPEN_MEMORY, ...before].flat().length) machine.step();
    pulseNmi(machine);
    const copy = machine.fork();
    for (const each of [machine, copy]) {
      each.run({ clocks: PROMPT });
      expect([each.cpu.regs.cs, each.register('D0TC')]).toEqual([NMI_TYPE, 0]);
    }
    expect(notes).toEqual([NMI_TYPE]);
  });
});

describe.each(['am186er', 'am188er'])(
  'on the %s, every engine agrees with an observed run',
  (chip) => {
    // At the shortest spacing, some requests fall in the IRET of the handler before.
    it.each([997, 1000, 1001, 331])('with an NMI each %i clocks of a bulk copy', (nmiEvery) => {
      const block = copyBlock(
        0x10000,
        0x18001,
        0x7000,
        DMA.FROM_MEMORY | DMA.TO_MEMORY | DMA.START,
      );
      const machines = new Lockstep(chip, { code: [block, forever(NOP)], nmiEvery });
      machines.run(20.5 * nmiEvery, 41);
      expect(machines.reference.register('D0TC')).toBeGreaterThan(0);
      expect(machines.returns.length).toBeGreaterThan(10);
    });
  },
);
