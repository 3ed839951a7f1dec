// Runs the command on files produced by other toolchains.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { am186, scratchFile } from './command.fixture.js';

const SAMPLES = new URL('../../../packages/images/samples/', import.meta.url);
const sample = (name: string) => scratchFile(name, readFileSync(new URL(name, SAMPLES)));
const run = (...args: string[]) => am186('run', '--for', '1s', ...args);

scratchFile('logo.png', Buffer.from('\x89PNG\r\n\x1a\n\0\0', 'latin1'));

test.for(['lpd-short-record.hex', 'lpd-from-com.hex'])('the LPD program %s runs', async (name) => {
  expect(await run(sample(name))).toEqual({ status: 7, stdout: 'ok\r\n', stderr: '' });
});

test.for([[], ['--monitor']])('an OMF-86 file runs from its start address %j', async (flags) => {
  const { stderr } = await run(sample('located.omf'), '--trace', 'instructions', ...flags);
  expect(stderr).toMatch(/0100:0000 .*cli.*\n.*0100:0001 .*hlt/);
});

test('an ELF file names its code in a trace and in a listing, with no --symbols', async () => {
  const { stderr } = await run(sample('rom.elf'), '--trace', 'instructions');
  expect(stderr).toMatch('add_seed');
  const { stdout } = await am186('disasm', 'rom.elf', '--count', '1');
  expect(stdout).toMatch(/^_start:\nF000:0008 /);
});

test("a .COM's symbols are placed though its map has no entry point", async () => {
  scratchFile('tiny.com', Uint8Array.of(0xe8, 0x02, 0x00, 0xcd, 0x20, 0x40, 0xc3));
  const { stdout } = await am186('disasm', 'tiny.com', '--symbols', sample('tiny.map'));
  expect(stdout).toMatch(/^BEGIN:\n0000:0100 .*\n.*\nWORK:\n0000:0105 /);
});

test('a picture is refused by name, and is loaded with an address', async () => {
  expect(await run('logo.png')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/logo.png: the file is a PNG picture.*FILE@ADDRESS/),
  });
  expect(await run(sample('rom.elf'), 'logo.png@F8000')).toMatchObject({ status: 0, stderr: '' });
});
