import { expect, it } from 'vitest';
import { generateInterpreter } from './generate.js';

const source = generateInterpreter();

it('names every constant slot', () => {
  expect(source).toContain('slots[/* IP */ 13]');
  expect(source.match(/slots\[\d+\]/g)).toBeNull();
});

it('gives every function a comment, and a name of its own', () => {
  const names = source.match(/^(export )?function \w+/gm) ?? [];
  expect(new Set(names).size).toBe(names.length);
  expect(source.match(/^\/\/ .*\n(export )?function /gm)).toHaveLength(names.length);
});

it('gives the opcode and the syntax of each handler and each case', () => {
  expect(source).toContain('// 83 /5: sub m16, simm8\nfunction sub_m16_simm8(');
  expect(source).toMatch(/case \d+: \{ \/\/ B8\+r: mov r16, imm16\n/);
  expect(source.match(/case \d+: \{(?! \/\/ [\dA-F]{2})/g)).toBeNull();
});
