// Each NASM source has its assembled image beside it, so that tests need no assembler.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { filesUnder, ROOT } from './paths.mjs';

/** Register names and macros that all firmware may include. */
const INCLUDES = join(ROOT, 'packages/system/firmware/');

/** @returns {{ source: string, image: string }[]} */
export function firmwareFiles() {
  return filesUnder(ROOT)
    .filter((path) => path.endsWith('.asm'))
    .map((source) => ({ source, image: source.replace(/\.asm$/, '.bin') }));
}

/**
 * @param {string} source
 * @returns {Buffer}
 */
export function assemble(source) {
  const scratch = mkdtempSync(join(tmpdir(), 'am186-'));
  try {
    const output = join(scratch, 'image.bin');
    const args = ['-f', 'bin', '-Werror', '-I', INCLUDES, '-o', output, source];
    const { error, status, stderr } = spawnSync('nasm', args, { cwd: dirname(source) });
    if (error) throw new Error(`Cannot run nasm: ${error.message}`);
    if (status !== 0) throw new Error(String(stderr).trim());
    return readFileSync(output);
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
    const bytes = assemble(source);
    if (!existsSync(image) || !bytes.equals(readFileSync(image))) writeFileSync(image, bytes);
  }
}
