import { expect, test } from 'vitest';
import { am186, scratchFile, shell, stats } from '../command.fixture.js';

/** HLT at the reset vector. */
const HALT = Buffer.alloc(16, 0xf4);

test.each(['am186em', 'am188em', '80c186', '80C188'])('--chip %s runs', async (chip) => {
  const image = scratchFile(`${chip}.bin`, HALT);
  const outcome = await am186('run', image, '--chip', chip, '--for', '1ms', '--stats');
  expect(outcome).toMatchObject({ status: 0, stdout: '' });
  expect(stats(outcome).instructions).toBe(1);
});

test('a chip with no serial port refuses console input, from --input or standard input', async () => {
  const run = `"$AM186" run ${scratchFile('halt-alone.bin', HALT)} --chip 80c188 --for 1ms`;
  const typed = scratchFile('typed.txt', 'x');
  for (const script of [`${run} --input ${typed}`, `${run} < ${typed}`]) {
    const outcome = await shell(script);
    expect(outcome).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no serial console'),
    });
  }
});
