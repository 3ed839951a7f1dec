// The fenced blocks of every page, and a folder in which they can be tried as a reader would.

import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { intelHex } from './intel-hex.mjs';
import { filesUnder, manifestOf, publishedFolders, ROOT } from './paths.mjs';

/** @typedef {{ page: string, line: number, language: string, code: string }} Block */

const FENCE = /^```(\w*)\n(.*?)^```$/gms;
const TALLY = 'packages/debug/firmware/tally';

/** The files that the pages' examples name, and what stands in for each. */
const SAMPLES = {
  ...Object.fromEntries(
    ['rom', 'firmware', 'dump', 'tally'].map((name) => [`${name}.bin`, `${TALLY}.bin`]),
  ),
  ...Object.fromEntries(
    ['rom', 'firmware', 'tally'].map((name) => [`${name}.map`, `${TALLY}.map`]),
  ),
  'trace-busy.bin': 'packages/debug/firmware/trace-busy.bin',
  'trace-busy.map': 'packages/debug/firmware/trace-busy.map',
  'greet.bin': 'tools/cli/firmware/greet.bin',
  'far.exe': 'tools/cli/firmware/far.exe.bin',
  'hello.com': 'tools/cli/firmware/hello.com.bin',
  'hello.exe': 'tools/cli/firmware/far.exe.bin',
};

const BOARD = `parts:
  flash: { type: am29f040, select: UCS }
  ram: { type: sram, size: 128K, select: LCS }
chip: am188er
`;

/** @returns {string[]} Every page that is written by hand, from the root. */
export function pages() {
  const paths = filesUnder(ROOT).filter((path) => path.endsWith('.md'));
  return paths
    .map((path) => relative(ROOT, path))
    .filter((path) => !/\/api\/|CHANGELOG/.test(path));
}

/**
 * @param {string} page
 * @returns {Block[]}
 */
export function blocksOf(page) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(FENCE)].map(({ 1: language, 2: code, index }) => {
    return { page, line: text.slice(0, index).split('\n').length, language, code };
  });
}

/**
 * Makes a folder with the packages installed, the samples, and the repository's own firmware. A
 * block of the page that begins with a comment such as `// one-shot.js` is there under that name.
 * @param {string} page
 * @returns {string}
 */
export function readersFolder(page) {
  const folder = mkdtempSync(join(tmpdir(), 'am186-page-'));
  /** @type {(name: string, target: string) => void} */
  const link = (name, target) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (existsSync(target)) symlinkSync(target, join(folder, name));
  };
  for (const own of publishedFolders()) link(`node_modules/${manifestOf(own).name}`, own);
  for (const name of ['node_modules/vitest', 'node_modules/@types', 'packages', 'tools', 'docs']) {
    link(name, join(ROOT, name));
  }
  link('firmware', join(ROOT, dirname(page), 'firmware'));
  for (const [name, source] of Object.entries(SAMPLES))
    cpSync(join(ROOT, source), join(folder, name));

  const rom = readFileSync(join(folder, 'rom.bin'));
  const hex = intelHex(rom, 0x10000 - rom.length / 16);
  const made = {
    'package.json': '{ "type": "module" }',
    'rom.hex': hex,
    'firmware.hex': hex,
    'even.bin': rom.filter((_, n) => n % 2 === 0),
    'odd.bin': rom.filter((_, n) => n % 2 === 1),
    'myboard.yaml': BOARD,
    'test.txt': 'PASS',
    'steps.yaml': '- wait: tally',
    ...Object.fromEntries(
      blocksOf(page).flatMap(({ code }) => (nameOf(code) ? [[nameOf(code), code]] : [])),
    ),
  };
  for (const [name, content] of Object.entries(made)) writeFileSync(join(folder, name), content);
  return folder;
}

/**
 * @param {string} code
 * @returns {string | undefined} The file's name that its first line gives.
 */
export function nameOf(code) {
  return /^(?:\/\/|#) ([\w.-]+\.(?:m?js|ts|yaml))\b/.exec(code)?.[1];
}
