import { expect, it } from 'vitest';
import { am186, firmware, scratchFile, shell, start } from '../command.fixture.js';
import { TALLY, TALLY_MAP } from './debug.fixture.js';

it('a run that ends without its --until text says what the firmware was doing', async () => {
  const args = ['--symbols', TALLY_MAP, '--until', 'never', '--for', '5ms'];
  const { stderr, status } = await am186('run', TALLY, ...args);
  expect(stderr).toMatch(/"never"\nam186: polling SPSTS for RDR, at FFE0:\w{4} \(get_char/);
  expect(status).toBe(1);
});

it('a run whose reader leaves before that text also says what the firmware was doing', async () => {
  const { stderr } = await shell(`"$AM186" run '${firmware('flood')}' --until never | head -c 1`);
  expect(stderr).toMatch(/output was closed before .*\nam186: polling SPSTS for THRE/);
});

it('a run that ends as it was asked to says nothing', async () => {
  expect((await am186('run', TALLY, '--for', '5ms')).stderr).toBe('');
});

it('SIGINT prints the same report before the signal ends the command', async () => {
  const run = start('run', TALLY);
  await run.printed('tally\r\n');
  run.child.kill('SIGINT');
  const { stderr, status } = await run.ended;
  expect([stderr.slice(0, 28), status]).toEqual(['am186: polling SPSTS for RDR', 'SIGINT']);
});

it('a bad jump is named, however long ago it was', async () => {
  // mov ax, 7F3Ch; mov dx, LMCS; out dx, ax; jmp 1000:0000, into RAM that holds zeros
  const code = [0xb8, 0x3c, 0x7f, 0xba, 0xa2, 0xff, 0xef, 0xea, 0, 0, 0, 0x10, 0, 0, 0, 0];
  const image = scratchFile('wild.bin', Uint8Array.from(code));
  const { stderr } = await am186('run', image, '--until', 'never', '--for', '1s');
  expect(stderr).toContain('executing blank memory since the jump at FFFF:0007');
});
