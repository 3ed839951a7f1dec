import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { ROOT } from './paths.mjs';
import { findTakenFlag } from './taken-flags.mjs';

it('npm start with a flag and no -- is refused, and does not run without the flag', () => {
  const args = ['start', '-s', 'info', 'tools/cli/firmware/halt.bin', '--swap-bytes'];
  expect(spawnSync('npm', args, { cwd: ROOT, encoding: 'utf8' })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^am186: npm took --swap-bytes .*"npm start -- /m),
  });
});

it("a user's own npm settings are no flags of ours", () => {
  const env = { npm_config_save: 'true', npm_config_engine_strict: 'true' };
  expect(findTakenFlag(env)).toBeUndefined();
});
