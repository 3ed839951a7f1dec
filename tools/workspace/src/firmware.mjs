// Each NASM or C source has its image beside it, so that tests need no assembler or compiler.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { filesUnder, ROOT } from './paths.mjs';

/** Register names and macros that all firmware may include. */
const INCLUDES = join(ROOT, 'packages/system/firmware/');

/**
 * How each kind of source becomes an image. C comes first, since NASM sources include its images.
 * @type {Record<string, (source: string, output: string) => [string, ...string[]][]>}
 */
const RECIPES = {
  // Code, then data, linked at offset 0 with no header, start-up code or library.
  // bcc's -O is left off: it miscompiles the benchmark's hash table.
  // NAME.com.c is a DOS program instead, with bcc's DOS library.
  '.c': (source, output) =>
    source.endsWith('.com.c')
      ? [['bcc', '-ansi', '-0', '-Md', '-o', output, source]]
      : [
          ['bcc', '-ansi', '-0', '-c', '-o', `${output}.o`, source],
          ['ld86', '-d', '-o', output, `${output}.o`],
        ],
  '.asm': (source, output) => [
    ['nasm', '-f', 'bin', '-Werror', '-I', INCLUDES, '-o', output, source],
  ],
};

/** @returns {{ source: string, image: string, tools: string[] }[]} */
export function firmwareFiles() {
  // Samples of what other tools make are built in ways of their own.
  const files = filesUnder(ROOT).filter((path) => !/[\\/]samples[\\/]/.test(path));
  return Object.entries(RECIPES).flatMap(([ending, recipe]) =>
    files
      .filter((path) => extname(path) === ending)
      .map((source) => {
        const image = `${source.slice(0, -ending.length)}.bin`;
        return { source, image, tools: recipe(source, image).map(([tool]) => tool) };
      }),
  );
}

/**
 * @param {string} source
 * @returns {{ bytes: Buffer, map: string | undefined }} The map, if the source has `[map all]`.
 */
export function assemble(source) {
  const scratch = mkdtempSync(join(tmpdir(), 'am186-'));
  try {
    const output = join(scratch, 'image.bin');
    let map;
    for (const [tool, ...args] of RECIPES[extname(source)](source, output)) {
      const { error, status, stdout, stderr } = spawnSync(tool, args, { cwd: dirname(source) });
      if (error) throw new Error(`Cannot run ${tool}: ${error.message}`);
      if (status !== 0) throw new Error(`${stdout}${stderr}`.trim());
      // NASM prints the map, headed by two paths that differ from one host to the next.
      if (tool === 'nasm' && stdout.length > 0) {
        map = `${stdout}`.replace(source, basename(source)).replace(output, basename(output));
      }
    }
    return { bytes: readFileSync(output), map };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/**
 * Writes each image that is missing or out of date.
 * @param {string[]} filters Only sources whose path holds one of these; all if there are none.
 * @returns {void}
 */
export function assembleAll(filters) {
  for (const { source, image } of firmwareFiles()) {
    if (filters.length > 0 && !filters.some((filter) => source.includes(filter))) continue;
    const { bytes, map } = assemble(source);
    if (map !== undefined) writeFileSync(image.replace(/bin$/, 'map'), map);
    if (!existsSync(image) || !bytes.equals(readFileSync(image))) writeFileSync(image, bytes);
  }
}
