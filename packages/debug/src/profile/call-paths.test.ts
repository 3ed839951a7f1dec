import type { Symbols } from '@am186/images';
import type { Machine } from '@am186/system';
import { expect, it } from 'vitest';
import { addressOf, atCase, symbols } from '../call-stack/cases.fixture.js';
import { formatProfile } from './format.js';
import { Profile } from './profile.js';
import { formatSpeedscope } from './speedscope.js';

interface SpeedscopeFile {
  shared: { frames: { name: string; file?: string; line?: number }[] };
  profiles: { samples: number[][]; weights: number[]; endValue: number }[];
}

function profiled(machine: Machine, names: Symbols | undefined, clocks = 20_000) {
  const profile = new Profile(machine, { symbols: names });
  profile.attach();
  machine.run({ clocks });
  const report = profile.report();
  const { shared, profiles }: SpeedscopeFile = JSON.parse(formatSpeedscope(report, names));
  const [{ samples, weights, endValue }] = profiles;
  const sum = weights.reduce((all, each) => all + each, 0);
  expect([sum, endValue]).toEqual([report.processor.running, report.processor.running]);
  const paths = samples.map((stack) => stack.map((n) => shared.frames[n].name).join(' '));
  const row = (name: string) => report.code.find((one) => one.name === name) ?? expect.fail(name);
  return { report, frames: shared.frames, samples, paths, row };
}

it('a total includes callees, and a hardware interrupt has a path of its own', () => {
  const { paths, row } = profiled(atCase('timer'), symbols);
  expect(paths).toEqual([
    'case_timer',
    'case_timer busy',
    'case_timer busy leaf',
    'case_timer busy maybe_reads',
    'on_timer',
    'on_timer acknowledge',
  ]);
  const own = (...names: string[]) => names.reduce((all, name) => all + row(name).clocks, 0);
  expect(row('busy').totalClocks).toBe(own('busy', 'leaf', 'maybe_reads'));
  expect(row('on_timer').totalClocks).toBe(own('on_timer', 'acknowledge'));
});

it('with no symbols, a function is named by the address that was called', () => {
  const { paths } = profiled(atCase('calls'), undefined);
  const [distant, leaf] = ['distant', 'leaf'].map((name) => addressOf(name).toString(16));
  expect(paths).toContain(`(top level) ${distant.toUpperCase()}h ${leaf.toUpperCase()}h`);
});

it('recursion counts once in a total, and its paths are bounded', () => {
  const machine = atCase('recursion');
  machine.cpu.regs.cx = 1000;
  const { samples, row } = profiled(machine, symbols, 100_000);
  expect(row('recurses')).toMatchObject({ calls: 1000, totalClocks: row('recurses').clocks });
  expect([samples.length, samples.at(-1)?.length]).toEqual([128, 128]);
});

it('functions and the deepest point of a stack have their files and lines', () => {
  const file = { name: 'SRC\\MAIN.C', path: '/src/main.c' };
  const range = { file, line: 7, address: addressOf('distant'), length: 3 };
  const rangeAt = (address: number) => (address === range.address ? range : undefined);
  const lines = { ranges: [range], files: [file], rangeAt };
  const { report, frames } = profiled(atCase('wrap'), { ...symbols, lines });
  expect(frames).toContainEqual({ name: 'distant', file: '/src/main.c', line: 7 });
  const text = formatProfile(report).join('\n');
  expect(text).toMatch(/ {2}distant, main\.c:7$/im);
  expect(text).toMatch(/<distant, main\.c:7>$/im);
});
