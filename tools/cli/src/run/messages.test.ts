import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { am186, firmware, scratchFile, shell, start } from '../command.fixture.js';
import { outw, rom } from '../rom.fixture.js';

const HLT = 0xf4;
const inAl = (port: number) => [0xe4, port];
const warnings = (stderr: string) => stderr.split('\n').filter((line) => line.includes('warning:'));

describe('one cause gives one warning', () => {
  it('an overlap, with a count of the further places at the end', async () => {
    const selects = [outw(0xffa8, 0x90b8), outw(0xffa6, 0xe1fb), outw(0xffa0, 0xf039)];
    const file = scratchFile('overlap.bin', rom(...selects, Array(150).fill(0x90), HLT));
    const { stderr } = await am186('run', file, '--chip', '80c188');
    expect(warnings(stderr).map((line) => /\[(.*)\]$/.exec(line)?.[1])).toEqual([
      'overlapping-selects',
      'mcs-overlap',
    ]);
    // The other 149 NOPs, and the HLT.
    expect(stderr).toMatch(/overlapping-selects at FFC0:0015 .* 150 further places\n$/);
  });

  it.each([
    ['selects', [outw(0xffa8, 0x81b8), outw(0xffa4, 0x003c)]],
    ['no select', []],
  ])('each of two missing parts, under %s', async (name, setUp) => {
    const reads = [0x10, 0x90].flatMap((base) => [0, 1, 2, 7].map((n) => inAl(base + n)));
    const file = scratchFile(`${name}.bin`, rom(...setUp, ...reads, HLT));
    const { stderr } = await am186('run', file, '--chip', '80c188');
    expect(warnings(stderr).map((line) => /port (\w+)/.exec(line)?.[1])).toEqual([
      '0010h',
      '0090h',
    ]);
    expect(stderr.match(/3 further places/g)).toHaveLength(2);
  });
});

it.each([
  ['speaker', [0xe6, 0x61, 0xe6, 0x42, 0xe6, 0x61]], // out 61h, al; out 42h, al; out 61h, al
  ['video memory', [0x68, 0x00, 0xb8, 0x1f, 0x88, 0x07, 0x88, 0x07]], // DS = B800h; mov [bx], al; twice
])("one line says that a program needs a PC's %s", async (part, code) => {
  const { stderr } = await am186('run', scratchFile('pc.com', Buffer.from([...code, 0xc3])));
  expect(stderr.split('\n')).toEqual([expect.stringContaining(`needs a PC's ${part}`), '']);
});

it('a DOS call with no monitor to serve it suggests --monitor', async () => {
  const file = scratchFile('dos.bin', rom(outw(0xffa2, 0x7f3c), 0xcd, 0x21));
  expect((await am186('run', file, '--strict')).stderr).toContain('run with --monitor');
});

describe('when the input has ended', () => {
  it.each([
    ['the monitor', []],
    ['firmware in HLT', [firmware('greet')]],
    ['firmware that polls', [firmware('echo')]],
  ])('a run of %s says so once, and goes on', async (_, args) => {
    const run = start('run', ...args);
    run.child.stdin.end('help\n');
    await once(run.child.stderr, 'data');
    run.child.kill('SIGTERM');
    const { status, stdout, stderr } = await run.ended;
    expect([status, stdout]).toEqual(['SIGTERM', expect.stringContaining('help')]);
    expect(stderr).toMatch(/^am186: the input has ended, and the firmware is waiting[^\n]*\n$/);
  });

  it.each([
    ['has a limit', `run ${firmware('greet')} --speed real --for 1s`],
    ['does not read the console', `run ${scratchFile('spin.bin', rom(0xeb, 0xfe))}`],
  ])('a run that %s says nothing', async (_, args) => {
    expect((await shell(`timeout 2 "$AM186" ${args} </dev/null`)).stderr).toBe('');
  });
});

it.each([
  '--help >',
  'run --help >',
  '--version >',
  'run --for 1ms --stats 2>',
  'run --for 1ms --profile 2>',
])('a failed write gives status 2: %s', async (call) => {
  expect((await shell(`"$AM186" ${call}/dev/full </dev/null`)).status).toBe(2);
});
