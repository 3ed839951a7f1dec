import {
  copyFileSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { Machine } from '@am186/system';
import { decodeSnapshot, encodeSnapshot } from '@am186/system/snapshot-file';
import { describe, expect, test } from 'vitest';
import {
  am186,
  firmware,
  GREETING,
  SCRATCH,
  scratchFile,
  shell,
  start,
  stats,
} from '../command.fixture.js';

const at = (name: string) => join(SCRATCH, name);
const run = (line: string) => am186('run', ...line.split(' '));
const snapshotIn = (name: string) => decodeSnapshot(readFileSync(at(name)));

copyFileSync(firmware('echo'), at('echo.bin'));
copyFileSync(firmware('greet'), at('greet.bin'));
scratchFile('typed.txt', 'one two three');

test('a run that is saved and restored prints and ends as one run does', async () => {
  const first = await run(
    'greet.bin --chip am188er --input typed.txt --for 50000clk --save a.snap --stats',
  );
  const second = await run('--restore a.snap --chip AM188ER --for 200000clk --save a.snap --stats');
  const clocks = stats(first).clocks + 200_000;
  const whole = await run(
    `greet.bin --chip am188er --input typed.txt --for ${clocks}clk --save b.snap --stats`,
  );
  expect(second.stdout).toMatch(/echo.\r\none two three$/);
  expect(first.stdout + second.stdout).toBe(whole.stdout);
  expect(stats(second)).toEqual({ ...stats(whole), hostSeconds: expect.any(Number) });
  expect(readFileSync(at('a.snap'))).toEqual(readFileSync(at('b.snap')));
});

test.for(['SIGINT', 'SIGTERM'] as const)('%s saves, and then ends the process', async (signal) => {
  const running = start('run', 'greet.bin', '--save', signal);
  await running.printed(GREETING);
  running.child.kill(signal);
  expect((await running.ended).status).toBe(signal);
  const outcome = await run(`--restore ${signal} --input typed.txt --until three --for 1s`);
  expect(outcome).toEqual({ status: 0, stdout: 'one two three', stderr: '' });
});

test('a run that fails is saved too', async () => {
  const outcome = await run('--until never --for 1ms --save failed.snap --stats');
  expect(outcome.status).toBe(1);
  expect(Machine.restore(snapshotIn('failed.snap')).clocks).toBe(stats(outcome).clocks);
});

test.for(['cat long.txt | { RUN; cat > rest.txt; }', '{ RUN; cat > rest.txt; } < long.txt'])(
  'each byte of input is echoed, in the snapshot, or still unread: %s',
  async (line) => {
    const text = Array.from({ length: 150_000 }, (_, n) => n).join();
    scratchFile('long.txt', text);
    const first = await shell(
      line.replace('RUN', '"$AM186" run echo.bin --for 50ms --save c.snap'),
    );
    const machine = Machine.restore(snapshotIn('c.snap'));
    machine.run({ seconds: 0.001 });
    const waiting = Buffer.from(machine.save().consoleInput).toString();
    const rest = readFileSync(at('rest.txt'), 'latin1');
    // A few bytes are inside the serial port.
    const echoed = first.stdout + machine.console.text;
    expect(text.startsWith(echoed) && text.endsWith(waiting + rest)).toBe(true);
    expect(text.length - echoed.length - waiting.length - rest.length).toBeLessThanOrEqual(5);
    expect(Math.min(waiting.length, rest.length)).toBeGreaterThan(0);
  },
);

describe('the destination', () => {
  test('is replaced in one step, through a link, with its permissions and no leftover files', async () => {
    mkdirSync(at('kept'));
    await shell('echo old > kept/real; chmod 600 kept/real; ln kept/real kept/old');
    symlinkSync('real', at('kept/link'));
    expect((await run('--for 1ms --save kept/link')).status).toBe(0);
    expect(snapshotIn('kept/real').chip).toBe('am186er');
    expect(readFileSync(at('kept/old'), 'utf8')).toBe('old\n');
    expect(lstatSync(at('kept/link')).isSymbolicLink()).toBe(true);
    expect(statSync(at('kept/real')).mode & 0o777).toBe(0o600);
    expect(readdirSync(at('kept')).sort()).toEqual(['link', 'old', 'real']);
  });

  test('gives status 2 if it goes away during the run', async () => {
    mkdirSync(at('gone'));
    const running = start('run', 'greet.bin', '--save', 'gone/a.snap', '--until', '!');
    await running.printed(GREETING);
    rmSync(at('gone'), { recursive: true });
    running.child.stdin.write('!');
    const stderr = 'am186: gone/a.snap: cannot be written: no such file or directory\n';
    expect(await running.ended).toMatchObject({ status: 2, stderr });
  });

  test.for([
    ['mkfifo pipe; RUN pipe', 'not a regular file'],
    ['RUN out.txt > out.txt', 'would overwrite standard output'],
    ['RUN ""', 'the name of the --save file is empty'],
  ])('is refused in: %s', async ([line, cause]) => {
    const outcome = await shell(line.replace('RUN', '"$AM186" run --for 1ms --save'));
    expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  });
});

const blank = new Machine().save();
const good = encodeSnapshot(blank);
scratchFile('good.snap', good);
scratchFile('cut.snap', good.subarray(0, -1));
scratchFile('newer.snap', good.with(8, 7));
scratchFile('custom.snap', encodeSnapshot({ ...blank, board: { name: 'mine' } }));
linkSync(at('echo.bin'), at('alias.bin'));
symlinkSync('nowhere', at('dangling'));

test.for<[string, RegExp]>([
  ['--restore good.snap echo.bin', /--restore cannot go with an image \(echo.bin\)/],
  ['--restore good.snap --entry F000:0', /--restore cannot go with --entry/],
  ['--restore good.snap --chip am188er', /good.snap: .*chip "am186er", not "am188er"/],
  ['--restore custom.snap --board generic', /custom.snap: .*board "mine", not "generic"/],
  ['--restore custom.snap', /custom.snap: .*board "mine", which is not built in/],
  ['--restore missing.snap', /missing.snap: no such file/],
  ['--restore echo.bin', /echo.bin: the file is not an am186 snapshot/],
  ['--restore cut.snap', /cut.snap: the snapshot is damaged/],
  ['--restore newer.snap', /newer.snap: .*format version 7/],
  ['--save missing/a.snap', /missing\/a.snap: cannot be written: no such file/],
  ['--save .', /it is a directory/],
  ['--save new/', /it is a directory/],
  ['--save dangling', /a link to nothing/],
  ['echo.bin@FFF80 --save alias.bin', /alias.bin: .*would overwrite echo.bin/],
  ['--input typed.txt --save ./typed.txt', /would overwrite typed.txt/],
  ['--silence 2-1', /--silence: "2-1" ends before it begins/],
])('%s gets one line and status 2, before the run', async ([line, cause]) => {
  const outcome = await run(`${line} --for 10ms`);
  expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
  expect(outcome.stderr).toMatch(/^am186: .*\n$/);
});
