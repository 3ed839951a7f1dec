import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { ADD, expecting } from './cases.fixture.js';

const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const root = mkdtempSync(join(tmpdir(), 'am186-vectors-'));
afterAll(() => rmSync(root, { recursive: true }));

const jsonLines = (...cases: unknown[]) => cases.map((one) => `${JSON.stringify(one)}\n`).join('');

function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = mkdtempSync(join(root, 'cases-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

function vectors(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

it('runs plain and gzipped files, ignores others, and ends with 0 if all pass', () => {
  const folder = folderWith({
    '00.jsonl': jsonLines(ADD),
    '01.jsonl.gz': gzipSync(jsonLines(ADD, ADD)),
    'README.md': 'No cases here.',
  });
  expect(vectors(folder)).toEqual({ status: 0, stdout: '3 passed, 0 failed\n', stderr: '' });
});

it('shows three failures of each file, counts them all in the last line, and ends with 1', () => {
  const wrong = expecting({ ax: 3 });
  const folder = folderWith({
    'a.jsonl': jsonLines(ADD, wrong, wrong, wrong, wrong),
    'b.jsonl': jsonLines(wrong),
  });
  const { status, stdout } = vectors(folder);
  const places = ['a.jsonl, case 2', 'a.jsonl, case 3', 'a.jsonl, case 4', 'b.jsonl, case 1'];
  const failures = places.map((place) => `${place}, add [bx], al: ax is 2h, not 3h\n`);
  expect([status, stdout]).toEqual([1, `${failures.join('')}1 passed, 5 failed\n`]);
});

it('counts each case once on both engines, and says which of them differs', () => {
  const folder = folderWith({ 'a.jsonl': jsonLines(ADD, expecting({ ax: 3 })) });
  const { status, stdout } = vectors(folder, '--engine', 'both');
  expect([status, ...stdout.trimEnd().split('\n')]).toEqual([
    1,
    'a.jsonl, case 2, add [bx], al: interpreter: ax is 2h, not 3h; translator: ax is 2h, not 3h',
    '2 of 2 cases ran as translated code',
    '1 passed, 1 failed',
  ]);
});

it('runs the translator alone', () => {
  const { stdout } = vectors('--engine=translator', folderWith({ 'a.jsonl': jsonLines(ADD) }));
  expect(stdout).toBe('1 of 1 cases ran as translated code\n1 passed, 0 failed\n');
});

it('ends with 1 if the files hold no case', () => {
  const { status, stdout } = vectors(folderWith({ 'a.jsonl': '' }));
  expect([status, stdout]).toEqual([1, '0 passed, 0 failed\n']);
});

describe('ends with 2 and one line that names the place and the cause', () => {
  const file = (content: string, name = 'a.jsonl') => [folderWith({ [name]: content })];
  const ending = (final: unknown) => file(jsonLines({ ...ADD, final }));

  it.each([
    ['no folder', [], /^usage: /],
    ['two folders', [root, root], /^usage: /],
    ['an unknown engine', [root, '--engine', 'jit'], /^usage: .*interpreter\|translator/],
    ['an unknown option', [root, '--quick'], /^usage: /],
    ['a missing folder', [join(root, 'missing')], /missing: .*no such file/],
    ['a folder without cases', [folderWith({})], /cases-\w+: no \.jsonl/],
    ['a damaged archive', file('text', 'a.jsonl.gz'), /a\.jsonl\.gz: .*header/],
    ['a line that is no JSON', file(`${jsonLines(ADD)}{`), /a\.jsonl:2: .*JSON/],
    ['half a case', ending(undefined), /a\.jsonl:1: a case needs regs and ram/],
    ['an unknown register', ending({ regs: { eax: 1 }, ram: [] }), /a\.jsonl:1: eax is none/],
    ['a byte with no address', ending({ regs: {}, ram: [1] }), /a\.jsonl:1: ram must be/],
  ])('for %s', (_, args, message) => {
    const { status, stderr } = vectors(...args);
    expect([status, stderr.trimEnd().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
  });
});
