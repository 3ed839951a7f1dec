import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { am186, BIN, firmware, Running, SCRATCH, scratchFile } from '../command.fixture.js';
import { temporaryName } from '../temporary-files.js';

/** Loaded ahead of the command, it lets half of a file be written, and then kills the process. */
const KILLER = scratchFile(
  'killer.cjs',
  `const fs = require('node:fs');
  const write = fs.writeFileSync;
  fs.writeFileSync = (file, content) => {
    write(file, content.subarray(0, content.length >> 1));
    process.kill(process.pid, 'SIGKILL');
  };
  require('node:module').syncBuiltinESMExports();`,
);

const BOARD = `parts:
  flash: { type: am29f040, select: UCS, persist: flash.bin }
  ram: { type: sram, size: 128K, select: LCS }`;

const temporaryFiles = () => readdirSync(SCRATCH).filter((file) => file.endsWith('.tmp'));
const reflash = readFileSync(firmware('reflash'));
const OLD_FLASH = Buffer.concat([Buffer.alloc(512 * 1024 - reflash.length, 0xff), reflash]);

it.each([
  ['old.snap', Buffer.from('an earlier snapshot'), '--for 1ms --save old.snap'],
  ['flash.bin', OLD_FLASH, `--chip am188er --board ${scratchFile('b.yaml', BOARD)} --until done`],
])(
  'killed while it writes %s, the command leaves the old file whole, and the next run clears up',
  async (name, old, args) => {
    scratchFile(name, old);
    const command = ['--require', `./${KILLER}`, BIN, 'run', ...args.split(' ')];
    expect((await new Running(process.execPath, command).ended).status).toBe('SIGKILL');
    expect(readFileSync(join(SCRATCH, name)).equals(old)).toBe(true);
    expect(temporaryFiles()).toHaveLength(1);
    expect((await am186('run', ...args.split(' '))).status).toBe(0);
    expect(temporaryFiles()).toEqual([]);
  },
);

it("a temporary file stays while its writer may be running, and a user's file is never removed", async () => {
  const kept = [temporaryName(), '.am186-elsewhere-1-a.tmp', 'mine.tmp'];
  for (const name of [...kept, '.am186-old.tmp']) scratchFile(name, 'half');
  for (const name of ['mine.tmp', '.am186-old.tmp']) utimesSync(join(SCRATCH, name), 0, 0);
  await am186('run', '--for', '1ms', '--save', 'new.snap');
  expect(temporaryFiles().sort()).toEqual(kept.sort());
});
