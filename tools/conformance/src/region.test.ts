import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';

const MAIN = fileURLToPath(new URL('../dist/region.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'am186-region-'));
afterAll(() => rmSync(folder, { recursive: true }));

// At FFF0:0000: cld; mov bx, 12; add ax, [cs:bx]; jmp back to the MOV.
const CODE = [0xfc, 0xbb, 0x0c, 0x00, 0x2e, 0x03, 0x07, 0xeb, 0xf8];
const ROM = new Uint8Array(0x100).fill(0x90);
ROM.set(CODE);
ROM.set([0xea, 0x00, 0x00, 0xf0, 0xff], 0xf0); // At the reset address: jmp FFF0h:0
writeFileSync(join(folder, 'loop.bin'), ROM);

function region(...args: string[]) {
  return spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8', cwd: folder });
}

/** The right column, from the row whose left column matches up to the next row that has one. */
function codeBeside(listing: string, left: RegExp): string {
  const group = listing.split(/\n(?= {0,2}\S)/).find((rows) => left.test(rows.split('|')[0]));
  return (group ?? '').replace(/^[^|]*\|/gm, '');
}

it('prints each instruction of a hot loop, with its address, beside the code that it became', () => {
  const { status, stdout } = region('loop.bin', 'FFF0:0004');
  expect(status).toBe(0);
  expect(codeBeside(stdout, /FFF0:0001 +BB0C00 +mov bx,0xc/)).not.toContain('memory');
  expect(codeBeside(stdout, /FFF0:0004 +2E0307 +add ax,\[cs:bx\]/)).toContain('memory.getUint16');
  // A register is stored before the next branch.
  expect(codeBeside(stdout, /FFF0:0007 +EBF8 +jmp short 0x1/)).toMatch(
    /AX \*\/ 0\] = .*continue /s,
  );
});

it('lists code that runs only once with --engine translator, and otherwise ends with 1', () => {
  const cold = region('loop.bin', 'FFF00', '--for', '1ms');
  expect([cold.status, cold.stderr]).toEqual([1, expect.stringContaining('No code at FFF00')]);
  const { stdout } = region('loop.bin', 'FFF00', '--for', '1ms', '--engine', 'translator');
  expect(stdout).toMatch(/FFF0:0000 +FC +cld.*slots\[\/\* DF \*\/ \d+\] = 0;/s);
});

it.each([
  [['loop.bin'], 'usage:'],
  [['loop.bin', 'main'], 'main is not an address'],
  [['missing.bin', 'FFF00'], 'missing.bin'],
])('ends with 2 and names the cause, given %j', (args, cause) => {
  const { status, stderr } = region(...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
