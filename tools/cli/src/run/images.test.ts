import { readFileSync } from 'node:fs';
import { intelHex } from '@am186/workspace/intel-hex';
import { expect, test } from 'vitest';
import { am186, firmware, scratchFile } from '../command.fixture.js';

const HALT = readFileSync(firmware('halt'));
const [EVEN, ODD] = [0, 1].map((lane) => HALT.filter((_, n) => n % 2 === lane));
const run = (...args: string[]) => am186('run', '--for', '20ms', ...args);

scratchFile('rom.bin', HALT);
scratchFile('even.bin', EVEN);
scratchFile('odd.bin', ODD);
scratchFile('c++@1.bin', EVEN);
scratchFile('odd.bin+even.bin.x', HALT);
scratchFile('even.bin.x', EVEN);
scratchFile('swapped.bin', Buffer.from(HALT).swap16());
scratchFile('chip.hex', intelHex(HALT, 0));
scratchFile('even.hex', intelHex(EVEN, 0));
scratchFile('odd.hex', intelHex(ODD, 0));

test.for<[string[], RegExp]>([
  [['even.bin+odd.bin'], /^$/],
  [['c++@1.bin+odd.bin'], /^$/],
  [['even.bin+odd.bin@FFF80'], /^$/],
  [['odd.bin+even.bin.x'], /^$/],
  [['swapped.bin', '--swap-bytes'], /^$/],
  [['rom.bin@ROM', 'even.bin@ram'], /^$/],
  [['chip.hex'], /^am186: chip.hex: .*chip offsets.*FFF80h-FFFFFh.*chip.hex@0.*\n$/],
  [['even.hex+odd.hex'], /chip offsets/],
  [['chip.hex', 'rom.bin'], /^$/],
  [['chip.hex', '--entry', '0:0'], /^$/],
])('%j runs', async ([args, note]) => {
  const stderr = expect.stringMatching(note);
  expect(await run(...args)).toEqual({ status: 0, stdout: 'done', stderr });
});

test.for<[string[], RegExp]>([
  [['swapped.bin'], /byte-swapped; load it with --swap-bytes/],
  [['rom.bin', '--swap-bytes'], /leave out --swap-bytes/],
  [['odd.bin+even.bin'], /wrong way round; give it as even.bin\+odd.bin/],
  [['odd.hex+even.hex'], /wrong way round/],
  [['even.bin'], /one half .* EVEN\+ODD/],
  [['odd.hex'], /one half .* EVEN\+ODD/],
  [['odd.bin', 'even.bin'], /look like a pair, which is given as EVEN\+ODD/],
])('%j prints the hint first', async ([args, hint]) => {
  expect((await run(...args)).stderr.split('\n')[0]).toMatch(hint);
});

test.for<[string[], RegExp]>([
  [['even.bin+rom.bin'], /even.bin\+rom.bin: the halves differ in size/],
  [['even.bin+lost.bin@F0000'], /am186: lost.bin: no such file/],
  [['rom.bin@flash'], /"flash" is not an address or the name of a memory part.*rom, ram/],
  [['rom.bin@100000'], /is past FFFFFh/],
  [['rom.bin', 'swapped.bin@rom'], /overlaps rom.bin with different data at FFF80h/],
  [['even.bin+odd.bin', '--save', 'odd.bin'], /would overwrite odd.bin/],
])('%j gets one line and status 2', async ([args, cause]) => {
  const outcome = await run(...args);
  expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
  expect(outcome.stderr).toMatch(/^am186: .*\n$/);
});
