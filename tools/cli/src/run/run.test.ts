import { readFileSync } from 'node:fs';
import { Machine } from '@am186/system';
import { intelHex } from '@am186/workspace/intel-hex';
import { describe, expect, test } from 'vitest';
import { am186, firmware, GREETING, scratchFile, shell, start, stats } from '../command.fixture.js';

const HALT = readFileSync(firmware('halt'));
const GREET = firmware('greet');
const DONE = { status: 0, stdout: 'done', stderr: '' };

describe('images', () => {
  test('a raw image ends at FFFFFh, and a halt ends the run after the last byte', async () => {
    expect(await am186('run', firmware('halt'))).toEqual(DONE);
  });

  test('with @, a raw image may reach below the ROM', async () => {
    const padding = Buffer.alloc(2 ** 19 + 1 - HALT.length);
    const file = scratchFile('long.bin', Buffer.concat([padding, HALT]));
    expect(await am186('run', `${file}@7FFFFh`)).toEqual(DONE);
  });

  test('--entry starts an image placed with @', async () => {
    expect(await am186('run', `${firmware('halt')}@0x400`, '--entry', '40:0')).toEqual(DONE);
  });

  test('a start record serves where the reset vector is blank', async () => {
    const file = scratchFile('start.hex', intelHex(HALT, 0xf000, true));
    expect(await am186('run', file)).toEqual(DONE);
  });

  test('several load together, and may overlap where they agree', async () => {
    const low = scratchFile('low.bin', HALT.subarray(0, 80));
    const high = scratchFile('high.bin', HALT.subarray(64));
    expect(await am186('run', `${low}@FFF8:0`, high)).toEqual(DONE);
  });

  test('a file with the whole name wins over an address', async () => {
    scratchFile('rom', 'not this one');
    expect(await am186('run', scratchFile('rom@2', HALT))).toEqual(DONE);
    expect(await am186('run', 'rom@2@FFF80')).toEqual(DONE);
  });

  test('one may come from a pipe', async () => {
    expect(await shell(`cat "${firmware('halt')}" | "$AM186" run /dev/stdin`)).toEqual(DONE);
  });
});

describe('--until', () => {
  test('ends the output with the match', async () => {
    const outcome = await am186('run', GREET, '--until', 'Type');
    expect(outcome).toEqual({ status: 0, stdout: 'Hello. Type', stderr: '' });
  });

  test('matches the last byte before a halt', async () => {
    expect(await am186('run', firmware('halt'), '--until', 'done')).toEqual(DONE);
  });

  test('is literal, and fails at the limit', async () => {
    expect(await am186('run', GREET, '--until', 'H.llo', '--for', '10ms')).toEqual({
      status: 1,
      stdout: GREETING,
      stderr: expect.stringMatching(
        /^am186: the --for limit was reached before the console printed "H.llo"\nam186: halted, waiting for the serial port/,
      ),
    });
  });

  test('fails at a halt, with the statistics last', async () => {
    const outcome = await am186('run', firmware('halt'), '--until', '--version', '--stats');
    expect(outcome.status).toBe(1);
    expect(outcome.stderr).toMatch(
      /^am186: the firmware halted before .*"--version"\nam186: halted with interrupts off.*\n\{.*\}\n$/,
    );
  });
});

describe('--for', () => {
  test.for([
    ['50ms', 'max', { seconds: 0.05 }],
    ['50ms', 'real', { seconds: 0.05 }],
    ['2000003clk', 'max', { clocks: 2_000_003 }],
    ['2000003clk', 'real', { clocks: 2_000_003 }],
    ['8192clk', 'max', { clocks: 8192 }],
    ['0s', 'max', { seconds: 0 }],
  ] as const)('%s at %s speed ends where one unbroken run does', async ([limit, speed, same]) => {
    const machine = new Machine();
    machine.load(readFileSync(GREET));
    machine.run(same);
    expect(stats(await am186('run', GREET, '--for', limit, '--speed', speed, '--stats'))).toEqual({
      clocks: machine.clocks,
      instructions: machine.cpu.instructions,
      seconds: machine.seconds,
      hostSeconds: expect.any(Number),
    });
  });

  test('skips the time of a halted chip, and a diagnostic goes to standard error', async () => {
    const outcome = await am186('run', firmware('idle'), '--for', '1000000s', '--stats');
    expect(outcome).toMatchObject({ status: 0, stdout: 'idle' });
    expect(outcome.stderr).toMatch(/^FFF0:\w{4}: warning: .*\[write-to-rom\]\n\{/);
    expect(stats(outcome)).toMatchObject({ seconds: 1e6, clocks: 4e13 });
  });

  test('at real speed never runs ahead of the host, even when halted', async () => {
    const args = ['--for', '200ms', '--speed', 'real', '--stats'];
    expect(stats(await am186('run', firmware('idle'), ...args)).hostSeconds).toBeGreaterThan(0.199);
  });
});

test.for([
  ['SIGINT', 'greet', 'echo'],
  ['SIGTERM', 'idle', 'idle'],
  ['SIGHUP', 'idle', 'idle'],
] as const)('%s ends a run of %s, with the statistics last', async ([signal, name, text]) => {
  const running = start('run', firmware(name), '--stats');
  running.child.stdin.end();
  await running.printed(text);
  running.child.kill(signal);
  const outcome = await running.ended;
  expect(outcome.status).toBe(signal);
  expect(stats(outcome).instructions).toBeGreaterThan(0);
});
