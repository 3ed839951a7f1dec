import { MEMORY_SIZE, NEVER, Pin } from '@am186/device';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bytes, CODE, CpuFixture, START } from './cpu.fixture.js';

const CLOCKS = 12_000;
const word = fc.nat(0xffff);
const width = fc.constantFrom<8 | 16>(16, 8);

const NOISE = new Uint8Array(2 * MEMORY_SIZE);
for (let at = 0, state = 186; at < NOISE.length; at++) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  NOISE[at] = state >>> 24;
}

const scenario = fc.record({
  noiseAt: fc.noBias(fc.nat(MEMORY_SIZE)),
  width,
  waitStates: fc.nat(3),
  regs: fc.record({ cs: word, ip: word, sp: word, cx: fc.nat(300), flags: word }),
  /** Points the data registers at the code, so that it overwrites itself. */
  isSelfModifying: fc.boolean(),
  /** At each of these times INTR changes, or at every third NMI pulses. */
  events: fc.uniqueArray(fc.noBias(fc.integer({ min: 300, max: CLOCKS })), { size: 'medium' }),
});
type Scenario = typeof scenario extends fc.Arbitrary<infer Value> ? Value : never;

/** Random bytes as code, vectors and data, with interrupts of every type. */
function chaos(plan: Scenario, isObserved = false, from?: CpuFixture): CpuFixture {
  const interruptController = { acknowledge: () => fixture.clock.now };
  const ports = { read: (port: number) => port ^ fixture.clock.now, write() {} };
  const { width, waitStates, regs } = plan;
  const fixture: CpuFixture = new CpuFixture('', {
    width,
    waitStates,
    isObserved,
    interruptController,
    ports,
  });
  const { INTR, NMI } = fixture.cpu.pins;
  if (from) {
    fixture.memory.set(from.memory);
    fixture.clock.restart(from.clock.now);
    Pin.quietly(() => INTR.set(from.cpu.pins.INTR.isHigh));
    fixture.cpu.restore(JSON.parse(JSON.stringify(from.cpu.save())));
  } else {
    fixture.memory.set(NOISE.subarray(plan.noiseAt, plan.noiseAt + MEMORY_SIZE));
    const { cs, ip } = regs;
    const atCode = { ds: cs, es: cs, ss: cs, bx: ip + 9, di: ip + 5, sp: ip + 24 };
    Object.assign(fixture.regs, regs, plan.isSelfModifying ? atCode : {});
  }
  for (const time of plan.events.filter((time) => time > fixture.clock.now)) {
    fixture.clock.alarm(() => (time % 3 === 0 ? NMI.pulse() : INTR.set(!INTR.isHigh))).set(time);
  }
  return fixture;
}

function finish(fixture: CpuFixture): CpuFixture {
  fixture.cpu.runTo(CLOCKS);
  return fixture;
}

function expectSame(actual: CpuFixture, expected: CpuFixture): void {
  expect([actual.clock.now, actual.cpu.save()]).toEqual([expected.clock.now, expected.cpu.save()]);
  expect(Buffer.compare(actual.memory, expected.memory)).toBe(0);
}

function holds<Inputs extends [unknown, ...unknown[]]>(
  property: fc.IProperty<Inputs>,
  numRuns = 100,
): void {
  fc.assert(property, { seed: 186, numRuns, endOnFailure: true });
}

describe('random bytes as code', () => {
  it('give the same registers, memory and clocks in the slow path and the fast path', () => {
    holds(
      fc.property(scenario, (plan) => {
        const general = finish(chaos(plan, true));
        expect(general.clock.now).toBeGreaterThanOrEqual(CLOCKS);
        expectSame(finish(chaos(plan)), general);
      }),
      200,
    );
  });

  it('give the same state however the run is sliced or stepped', () => {
    holds(
      fc.property(scenario, fc.array(fc.nat(150), { size: 'medium' }), (plan, slices) => {
        const sliced = chaos(plan);
        for (const clocks of slices) {
          if (clocks % 4 === 0 && sliced.clock.nextAlarm !== NEVER) sliced.step();
          else sliced.cpu.run(clocks);
        }
        const whole = chaos(plan);
        whole.cpu.runTo(sliced.clock.now);
        expectSame(finish(sliced), finish(whole));
      }),
    );
  });

  it('give the same state across a save and a restore at any clock', () => {
    holds(
      fc.property(scenario, fc.nat(CLOCKS), (plan, time) => {
        const original = chaos(plan);
        original.cpu.runTo(time);
        const restored = chaos(plan, false, original);
        expectSame(finish(restored), finish(original));
      }),
    );
  });

  it('never use more bus time than has passed', () => {
    holds(
      fc.property(scenario, (plan) => {
        const { cpu, bus, clock } = chaos(plan, true);
        // A word is shown once its first byte is in the queue, which is half a cycle early.
        const early = plan.width === 16 ? (4 + plan.waitStates) / 2 : 0;
        let worst = 0;
        while (clock.now < CLOCKS) {
          cpu.run(cpu.isHalted ? 500 : 1);
          worst = Math.max(worst, bus.busyClocks - clock.now);
        }
        expect(worst).toBeLessThanOrEqual(early);
      }),
    );
  });
});

describe('a program that keeps the bus busy', () => {
  const SKIPPED = 8;
  const instruction = fc.constantFrom(
    '40', // inc ax
    '89 C8', // mov ax, cx
    'B8 01 00', // mov ax, 1
    '01 06 01 00', // add [1], ax
    '26 C7 06 00 00 01 00', // mov word [es:0], 1
    '50', // push ax
    'F3 A5', // rep movsw
    'B1 03', // mov cl, 3
    'F7 E0', // mul ax
    'EF', // out dx, ax
    'EB 08', // jmp, over bytes that never run
    'E8 08 00', // call, likewise
  );
  const program = fc.array(instruction, { minLength: 60, maxLength: 120 });
  const isJump = (code: string) => /^E[8B]/.test(code);

  function load(lines: string[], width: 8 | 16, waitStates: number): CpuFixture {
    const code = lines.map((line) => line + ' 90'.repeat(isJump(line) ? SKIPPED : 0));
    const fixture = new CpuFixture(`90 ${code.join(' ')}`, { width, waitStates, isObserved: true });
    fixture.regs.ip = START + 1;
    fixture.bus.accesses.length = 0;
    fixture.bus.busyClocks = 0;
    return fixture;
  }

  it('takes at least the time of its bus cycles', () => {
    holds(
      fc.property(program, width, fc.nat(3), (lines, width, waitStates) => {
        const fixture = load(lines, width, waitStates);
        // The odd start, and a last word that is shown when half of it is there.
        const ends = width === 16 ? 4 + waitStates : 0;
        expect(fixture.step(lines.length) + ends).toBeGreaterThanOrEqual(fixture.bus.busyClocks);
      }),
    );
  });

  it('shows the fetch of each byte that runs, once and in order, and at most a queue more', () => {
    holds(
      fc.property(program, width, fc.nat(3), (lines, width, waitStates) => {
        const fixture = load(lines, width, waitStates);
        fixture.step(lines.length);
        const fetched = fixture.bus
          .addresses('fetch')
          .flatMap((address) => (width === 8 || address % 2 ? [address] : [address, address + 1]));
        const dropUnused = (next: number) => {
          for (let n = 0; n < (width === 8 ? 4 : 7) && fetched[0] === next + n; n++)
            fetched.shift();
        };

        let next = CODE + START + 1;
        for (const line of lines) {
          const addresses = bytes(line).map(() => next++);
          expect(fetched.splice(0, addresses.length)).toEqual(addresses);
          if (!isJump(line)) continue;
          dropUnused(next);
          next += SKIPPED;
        }
        dropUnused(next);
        expect(fetched).toEqual([]);
      }),
      30,
    );
  });
});
