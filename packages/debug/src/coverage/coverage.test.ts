import type { Engine } from '@am186/cpu-core';
import { physicalAddress } from '@am186/device';
import type { LineRange, SymbolEntry, Symbols } from '@am186/images';
import type { Machine } from '@am186/system';
import { readBoardFile } from '@am186/system/board-file';
import { describe, expect, it } from 'vitest';
import { Debugger } from '../debugger/debugger.js';
import { loaded, symbolsOf } from '../machine.fixture.js';
import {
  HANDLER,
  HLT,
  haveSameState,
  IRET,
  out,
  START,
  STI,
  withCode,
  word,
} from '../trace/code.fixture.js';
import { Counts } from './counters.js';
import { Coverage } from './coverage.js';
import { Program } from './program.js';
import { Recorder } from './recorder.js';

const [NOP, RET] = [0x90, 0xc3];
const movCx = (count: number) => [0xb9, ...word(count)];

/** A range of code: its line's number, its bytes, and the name of its first byte. */
type Piece = readonly [line: number, bytes: readonly number[], name?: string];

function symbolsFor(pieces: readonly Piece[], name = 'main.c', start = START): Symbols {
  const file = { name };
  const ranges: LineRange[] = [];
  const entries: SymbolEntry[] = [];
  let address = start;
  for (const [line, { length }, name] of pieces) {
    ranges.push({ file, line, address, length });
    if (name) entries.push({ name, address });
    address += length;
  }
  const rangeAt = (at: number) =>
    ranges.find(({ address, length }) => at >= address && at < address + length);
  const none = () => undefined;
  const lines = { ranges, files: [file], rangeAt };
  return { names: [], addressOf: none, nameAt: none, labelAt: none, entries, lines };
}

const codeOf = (pieces: readonly Piece[]) => pieces.flatMap(([, bytes]) => bytes);

function watch(machine: Machine, symbols?: Symbols, coverage = new Coverage()): Coverage {
  coverage.instrument(machine, symbols).attach();
  return coverage;
}

function covered(pieces: readonly Piece[], name?: string): Coverage {
  const machine = withCode(codeOf(pieces));
  const coverage = watch(machine, symbolsFor(pieces, name));
  machine.run({ clocks: 10_000 });
  return coverage;
}

/** The values of one kind of field, joined by spaces. */
function fields(coverage: Coverage, key: string): string {
  const { text } = coverage.report();
  return [...text.matchAll(new RegExp(`^${key}:(.*)$`, 'gm'))].map(([, value]) => value).join(' ');
}

const SAMPLE: readonly Piece[] = [
  [1, movCx(3), 'main'],
  [2, [0xe8, 3, 0]], // call used
  [3, [0xe2, 0xfb]], // loop line 2
  [4, [HLT]],
  [6, [0xe3, 1, RET], 'used'], // jcxz line 7
  [7, [RET]],
  [9, [NOP, 0x74, 0, RET], 'unused'],
];
const SAMPLE_LINES = '1,1 2,3 3,3 4,1 6,3 7,0 9,0';

/** A loop of a REP, a LOOP, an INT and a call, with a timer interrupt every 612 clocks. */
function busyMachine(engine: Engine): Machine {
  const start = [out(0xff52, 153), out(0xff56, 0xe001), out(0xff32, 0), STI];
  const loop = [
    ...[...movCx(20), 0xf3, 0xac], // rep lodsb
    ...[...movCx(5), 0x43, 0xf6, 0xc3, 3, 0x74, 1, NOP, 0xe2, 0xf7], // inc bx; test; jz; loop
    ...[0xcc, 0xe8, 2, 0],
  ];
  const machine = withCode([...start, loop, 0xeb, 254 - loop.length, RET], { engine });
  machine.writeMemory(HANDLER, [...out(0xff22, 8), IRET]);
  return machine;
}

describe('counts by address', () => {
  it.for(['interpreter', 'auto', 'translator'] as const)(
    'equal those of an observed run with interrupts and REP, and the run is the same: %s',
    (engine) => {
      const [plain, counted, observed] = [0, 1, 2].map(() => busyMachine(engine));
      const program = new Program(undefined);
      const detach = new Recorder(counted, program, () => {}).attach();
      const expected = new Map<number, number>();
      let interruptedReps = 0;
      let pending: { address: number; length: number; isRep: boolean } | undefined;
      const commit = () => {
        for (let n = 0; pending && n < pending.length; n++) {
          expected.set(pending.address + n, (expected.get(pending.address + n) ?? 0) + 1);
        }
      };
      // A REP that an interrupt cuts short is a step too, but it has not finished.
      observed.cpu.observe((step) => {
        const address = physicalAddress(step);
        if (pending?.isRep && pending.address === address) interruptedReps++;
        else commit();
        pending = { address, length: step.bytes.length, isRep: step.bytes[0] === 0xf3 };
      });
      for (const machine of [plain, counted, observed]) machine.run({ clocks: 200_000 });
      if (pending?.address !== physicalAddress(observed.cpu.regs)) commit();
      detach();

      const counts = new Counts(program.counters);
      const actual = new Map<number, number>();
      for (let at = 0; at < 2 ** 20; at++)
        if (counts.runs(at) !== 0) actual.set(at, counts.runs(at));
      expect(actual).toEqual(expected);
      expect(haveSameState(plain, counted)).toBe(true);
      expect(interruptedReps).toBeGreaterThan(0);
    },
  );

  it('go past 2^32', () => {
    const machine = withCode([HLT]);
    const program = new Program(undefined);
    const recorder = new Recorder(machine, program, () => {});
    recorder.attach();
    machine.step();
    recorder.settle();
    program.counters[START >> 8]?.set([2 ** 32, -(2 ** 32)]);
    machine.cpu.regs.ip = START;
    machine.step();
    recorder.settle();
    expect(new Counts(program.counters).runs(START)).toBe(2 ** 32 + 1);
  });
});

describe('lcov', () => {
  it('has lines, functions, and both ways of each branch', () => {
    expect(covered(SAMPLE).report()).toMatchObject({
      summary: '5 of 7 lines (71.4%), 2 of 3 functions (66.7%), 3 of 6 branches (50.0%)',
      text: `TN: SF:main.c FN:1,main FN:6,used FN:9,unused FNDA:1,main FNDA:3,used FNDA:0,unused
        FNF:3 FNH:2 BRDA:3,0,0,2 BRDA:3,0,1,1 BRDA:6,0,0,0 BRDA:6,0,1,3 BRDA:9,1,0,- BRDA:9,1,1,-
        BRF:6 BRH:3 DA:1,1 DA:2,3 DA:3,3 DA:4,1 DA:6,3 DA:7,0 DA:9,0 LF:7 LH:5 end_of_record `.replace(
        /\s+/g,
        '\n',
      ),
    });
  });

  it('counts a line once, however often interrupts, runs and reports cut it', () => {
    const pieces: Piece[] = [[1, [NOP, NOP, ...movCx(40), 0xf3, 0xac, NOP, HLT]]]; // rep lodsb
    const machine = withCode(codeOf(pieces));
    const coverage = watch(machine, symbolsFor(pieces));
    machine.cpu.regs.flags |= 0x100;
    for (let n = 0; n < 100; n++) {
      machine.run({ clocks: 40 });
      if (n % 20 === 0) coverage.report();
    }
    expect(fields(coverage, 'DA')).toBe('1,1');
  });

  it('counts a line with several ranges by its busiest, and adds its copies in other functions', () => {
    const coverage = covered([
      [1, movCx(4), 'main'],
      [9, [NOP]],
      [1, [0xe2, 0xfd]],
      [9, [NOP], 'other'],
      [2, [HLT]],
    ]);
    expect(fields(coverage, 'DA')).toBe('1,4 2,1 9,5');
  });

  it("counts a loop's body by its start, even if its range also holds the loop's test", () => {
    const coverage = covered([
      [1, [...movCx(6), 0xeb, 1]],
      [2, [NOP, 0xe2, 0xfd]],
      [3, [0xeb, 1]],
      [4, [NOP, HLT]],
    ]);
    expect(fields(coverage, 'DA')).toBe('1,1 2,5 3,1 4,1');
  });

  it('counts the iterations of a loop that begins inside a line', () => {
    expect(fields(covered([[1, [...movCx(6), 0xe2, 0xfe, HLT]]]), 'DA')).toBe('1,6');
  });

  it('does not count a loop to the first instruction of a function as a call', () => {
    const coverage = covered([
      [1, [...movCx(5), 0xe8, 1, 0, HLT]],
      [2, [0xe2, 0xfe, RET], 'delay'],
    ]);
    expect([fields(coverage, 'FNDA'), fields(coverage, 'DA')]).toEqual(['1,delay', '1,1 2,5']);
  });

  it('finds no branches in a jump table', () => {
    const table = [...word(START + 10), 0x74, 0x75, 0xe2, 0x10];
    const coverage = covered([
      [1, [0xff, 0x26, ...word(START + 4), ...table]],
      [2, [HLT]],
      [3, [0x72, 0, RET]],
    ]);
    expect(fields(coverage, 'BRDA')).toBe('3,0,0,- 3,0,1,-');
  });

  it('leaves out the data lines of assembly, but not a handler that nothing calls', () => {
    const coverage = covered(
      [
        [1, [NOP], 'start'],
        [2, [HLT], 'stop'],
        [3, [...Buffer.from('tally\r\n\0')], 'text'],
        [4, [0x74, 0x10, 0x80, 0x10], 'table'],
        [5, [0, 0, 0, 0], 'zeros'],
        [6, [0x74, 1], 'handler'],
        [7, [NOP]],
        [8, [0xcf], 'handler.end'],
      ],
      'start.asm',
    );
    expect(fields(coverage, 'DA')).toBe('1,1 2,1 6,0 7,0 8,0');
    expect(fields(coverage, 'FNDA')).toBe('1,start 0,handler');
    expect(fields(coverage, 'BRDA')).toBe('6,0,0,- 6,0,1,-');
  });

  it('has both ways of a polling loop whose iterations are skipped, and its exits exactly', () => {
    const machine = loaded('tally');
    // The one conditional jump in get_char goes back while no byte has come.
    const start = symbolsOf('tally', 0xffe0).addressOf('get_char') ?? 0;
    const bytes = [...machine.readMemory(start, 16)];
    const pieces: Piece[] = [[1, bytes.slice(0, bytes.indexOf(RET) + 1)]];
    const coverage = watch(machine, symbolsFor(pieces, 'main.c', start));
    for (const byte of 'ab.') {
      machine.run({ seconds: 0.003 });
      machine.console.send(byte);
    }
    expect(machine.run({ seconds: 0.01 })).toBe('halted');
    expect(fields(coverage, 'BRDA')).toMatch(/^1,\d+,0,[1-9]\d* 1,\d+,1,3$/);
  });

  it('counts code that runs in a mirror, also after a reset has unmapped it', async () => {
    const yaml =
      'parts: { rom: { type: rom, size: 32K, select: UCS }, ram: { type: sram, size: 32K, select: LCS } }';
    const board = await readBoardFile(yaml, { name: 'small.yaml' });
    const machine = withCode(codeOf(SAMPLE), { board });
    const coverage = watch(machine, symbolsFor(SAMPLE));
    machine.cpu.regs.ip = START + 0x8000;
    machine.run({ clocks: 10_000 });
    machine.reset();
    expect(fields(coverage, 'DA')).toBe(SAMPLE_LINES);
    expect(coverage.report().branches).toEqual({ found: 6, hit: 3 });
  });

  it('names each source by the given path that ends most like it', () => {
    const sources = ['lib/main.c', 'app/src/main.c', 'app/src/domain.c'];
    const machine = withCode(codeOf(SAMPLE));
    const coverage = watch(
      machine,
      symbolsFor(SAMPLE, 'C:\\SRC\\MAIN.C'),
      new Coverage({ sources }),
    );
    expect(fields(coverage, 'SF')).toBe('app/src/main.c');
  });
});

describe('several runs', () => {
  it('count nothing that a move or a restore skips', () => {
    const pieces = [1, 2, 3, 4].map((line): Piece => [line, [NOP]]);
    const machine = withCode(codeOf(pieces));
    const coverage = watch(machine, symbolsFor(pieces));
    const snapshot = machine.save();
    machine.step();
    machine.cpu.regs.ip += 2;
    machine.step();
    machine.restore(snapshot);
    machine.step();
    machine.reset();
    expect(fields(coverage, 'DA')).toBe('1,2 2,0 3,0 4,1');
  });

  it('count nothing twice after going backwards', () => {
    const target = new Debugger(withCode(codeOf(SAMPLE)));
    const coverage = new Coverage();
    target.attach(coverage.instrument(target.machine, symbolsFor(SAMPLE)));
    for (let n = 0; n < 7; n++) target.step();
    for (let n = 0; n < 4; n++) target.stepBack();
    target.run({ clocks: 10_000 });
    expect(fields(coverage, 'DA')).toBe(SAMPLE_LINES);
  });

  it('add up on many machines, of which one goes on in straight-line code', () => {
    const pieces: Piece[] = [
      [1, [NOP]],
      [2, [NOP]],
      [3, [HLT]],
    ];
    const first = withCode(codeOf(pieces));
    const coverage = watch(first, symbolsFor(pieces));
    first.step();
    for (let n = 0; n < 9; n++) {
      const fork = first.fork();
      watch(fork, symbolsFor(pieces), coverage);
      fork.step();
    }
    first.run({ clocks: 100 });
    expect(fields(coverage, 'DA')).toBe('1,1 2,10 3,1');
  });

  it('merge through files, which keep the records of other tools', () => {
    const other = 'TN:host\nSF:a.c\nDA:1,2,checksum\nend_of_record\n';
    const coverage = covered(SAMPLE);
    coverage.merge(`\ufeff${covered(SAMPLE).report().text}${other}`.replaceAll('\n', '\r\n'));
    expect(fields(coverage, 'FNDA')).toBe('2,main 6,used 0,unused');
    expect(fields(coverage, 'BRDA')).toBe('3,0,0,4 3,0,1,2 6,0,0,0 6,0,1,6 9,1,0,- 9,1,1,-');
    expect(coverage.report().text.endsWith(other)).toBe(true);
    expect(coverage.report().changedSources).toEqual([]);
    coverage.merge('SF:main.c\nDA:5,1\nend_of_record\n');
    expect(coverage.report().changedSources).toEqual(['main.c']);
  });

  it.for([
    ['int main;', 'f: line 1 is not part of a coverage file'],
    ['#include "a.h"', 'f: it has comments and no coverage'],
    ['SF:main.c\nDA:1,1\n', 'f: its last record is cut off'],
    [new Coverage().report().text, 'f: it lists addresses, and this coverage has source lines'],
  ])('do not merge %j', ([text, message]) => {
    const coverage = covered(SAMPLE);
    expect(() => coverage.merge(text, 'f')).toThrow(message);
    expect(fields(coverage, 'DA')).toBe(SAMPLE_LINES);
  });
});

describe('with no lines', () => {
  const rangesOf = (coverage: Coverage) => coverage.report().text.trimEnd().split('\n').slice(1);

  it.for([
    { cs: 0x100, ip: 0xfffe, ranges: ['01000-01001', '10FFE-10FFF'] },
    { cs: 0xffff, ip: 0x000e, ranges: ['00000-00001', 'FFFFE-FFFFF'] },
  ])('ranges wrap from $cs:$ip', ({ cs, ip, ranges }) => {
    const machine = withCode([]);
    for (const [n, byte] of [NOP, 0xb0, 0, HLT].entries()) {
      machine.writeMemory(physicalAddress({ cs, ip: (ip + n) & 0xffff }), [byte]);
    }
    Object.assign(machine.cpu.regs, { cs, ip });
    const coverage = watch(machine);
    machine.run({ clocks: 1000 });
    expect(rangesOf(coverage)).toEqual(ranges);
  });

  it('ranges are split at symbols, and merge', () => {
    const machine = loaded('tally');
    const symbols = symbolsOf('tally', 0xffe0);
    const coverage = watch(machine, symbols);
    machine.run({ seconds: 0.01 });
    const at = (name: string, plus = 0) =>
      ((symbols.addressOf(name) ?? 0) + plus).toString(16).toUpperCase();
    expect(rangesOf(coverage)).toContain(`${at('add_five')}-${at('added', -1)}  add_five`);
    expect(rangesOf(coverage).join()).not.toContain('finish');

    const merged = new Coverage();
    merged.merge(coverage.report().text);
    merged.merge(`${new Coverage().report().text}00010-00011\n00012-00013\n`);
    expect(rangesOf(merged)).toEqual(['00010-00013', ...rangesOf(coverage)]);
    expect(() => merged.merge(covered(SAMPLE).report().text)).toThrow('it has source lines');
  });
});
