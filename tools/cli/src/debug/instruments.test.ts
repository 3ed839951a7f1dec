import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { needs } from '@am186/workspace/outside-tools';
import { expect, it } from 'vitest';
import { am186, BIN, SCRATCH, scratchFile, shell, stats } from '../command.fixture.js';
import { spawnQuietly, TALLY, TALLY_MAP } from './debug.fixture.js';

const RUN = ['run', TALLY, '--input', scratchFile('typed', 'Hi.')];
const read = (name: string) => readFileSync(join(SCRATCH, name), 'latin1');
const events = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

it('no instrument changes the run, or puts anything on standard output', async () => {
  const plain = await am186(...RUN, '--stats', '--save', 'plain.snap');
  const watched = await am186(
    ...[...RUN, '--stats', '--save', 'watched.snap', '--profile', '--trace', 'all'],
    ...['--vcd', 'all.vcd', '--vcd-pins', 'peripherals,bus'],
  );
  expect([watched.stdout, watched.status]).toEqual(['tally\r\nHi.', 0]);
  expect(stats(watched)).toEqual({ ...stats(plain), hostSeconds: expect.any(Number) });
  expect(read('watched.snap') === read('plain.snap')).toBe(true);
  expect(watched.stderr).toContain(`Profile of ${stats(plain).clocks.toLocaleString('en')} clocks`);
});

it('--profile-file alone writes a flame graph, and prints no profile', async () => {
  const { stderr } = await am186(...RUN, '--symbols', TALLY_MAP, '--profile-file', 'flame.json');
  const { shared, profiles } = JSON.parse(read('flame.json'));
  const callees = profiles[0].samples.flatMap((stack: number[]) => stack.slice(1));
  expect(callees.map((n: number) => shared.frames[n].name)).toContain('add_five');
  expect(stderr).toBe('');
});

it('a trace in JSON Lines has one line for each instruction', async () => {
  const args = ['--trace', 'instructions', '--trace-format', 'json', '--trace-file', 'run.jsonl'];
  const outcome = await am186(...RUN, ...args, '--stats');
  expect(events(read('run.jsonl'))).toHaveLength(stats(outcome).instructions);
});

it('a trace keeps to its window of time and its addresses', async () => {
  const trace = async (...args: string[]) =>
    events(
      (await am186(...RUN, '--trace', 'instruction', '--trace-format', 'json', ...args)).stderr,
    );
  const all = await trace();
  // 100 us at 40 MHz.
  const window = all.filter(({ clock }) => clock >= 4000 && clock < 9000);
  expect(await trace('--trace-time', '100us-9000clk')).toEqual(window);
  expect(await trace('--trace-range', 'FFFF0-FFFFF')).toEqual(all.slice(0, 1));
});

it('a window of time that the run never reaches, or that lies inside one instruction, is named', async () => {
  const both = ['--trace', 'bus', '--trace-file', 'late.txt', '--vcd', 'late.vcd', '--for', '1ms'];
  const missed = (flag: string) =>
    `am186: ${flag}: no instruction began in that time, so nothing was recorded\n`;
  const late = await am186('run', TALLY, ...both, '--trace-time', '2ms-', '--vcd-time', '-10us');
  expect([late.stderr, late.status, read('late.txt')]).toEqual([missed('--trace-time'), 0, '']);
  const brief = await am186('run', TALLY, ...both, '--vcd-time', '1clk-2clk');
  expect(brief.stderr).toBe(missed('--vcd-time'));
});

it('symbols name the addresses in a trace, the profile, a diagnostic and a listing', async () => {
  const symbols = ['--symbols', TALLY_MAP];
  const { stderr } = await am186(...RUN, ...symbols, '--trace', 'instructions', '--profile');
  expect(stderr).toMatch(/again .* call 0x\w+ <add_five>/);
  expect(stderr).toMatch(/ 3 +FFE\w\w +add_five$/m);
  const tiny = scratchFile('rom-only.yaml', 'parts: { rom: { type: rom, size: 1K, select: UCS } }');
  const faulty = await am186('run', TALLY, '--board', tiny, '--for', '1ms', ...symbols);
  expect(faulty.stderr).toMatch(/^FFE0:\w{4} \(start\+\w+h\): warning: /m);
  const listing = await am186('disasm', TALLY, ...symbols, '--count', 'all');
  expect(listing.stdout).toMatch(/^again:\nFFE0:\w{4} +\w+ +call 0x\w+ +; add_five$/m);
  const moved = await am186('disasm', TALLY, '--symbols', `${TALLY_MAP}@FFDF0`, '--count', '1');
  expect(moved.stdout).toMatch(/^start\+10h:\n/);
});

it("sigrok reads the console's bytes from TXD", async (context) => {
  needs(context, 'sigrok-cli');
  await am186(...RUN, '--vcd', 'run.vcd');
  const decode = (pin: string) => {
    const args = ['-i', 'run.vcd', '-P', `uart:rx=${pin}:baudrate=115200`, '-B', 'uart=rx'];
    return execFileSync('sigrok-cli', ['-I', 'vcd', ...args], { cwd: SCRATCH }).toString();
  };
  expect(decode('TXD')).toBe('tally\r\nHi.');
});

it('a gigabyte of trace into a slow pipe leaves memory flat', {
  timeout: 300_000,
}, async (context) => {
  if (!existsSync('/proc/self/status')) context.skip('memory is read from /proc');
  const child = spawnQuietly(BIN, 'run', TALLY, '--trace', 'all', '--trace-format', 'json');
  const megabytes = () =>
    Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
  const samples: number[] = [];
  let total = 0;
  for await (const { length } of child.stderr) {
    total += length;
    if (total < (samples.length + 1) * 2 ** 27) continue;
    // The reader stalls. A run that did not wait would pile up a great deal in this time.
    await sleep(1000);
    samples.push(megabytes());
    if (total >= 2 ** 30) break;
  }
  expect(samples).toHaveLength(8);
  expect(Math.max(...samples) - samples[0]).toBeLessThan(50);
  expect(await once(child, 'close')).toEqual([0, null]);
});

it('a closed pipe ends the run with one line', async () => {
  const { stdout, stderr } = await shell(
    `mkfifo pipe; head -n 1 pipe & "$AM186" run '${TALLY}' --trace bus --trace-file pipe >/dev/null; echo $?`,
  );
  expect(stdout).toMatch(/^ +0 +bus .*\n0\n$/);
  expect(stderr).toBe('am186: the reader of pipe left, which ends the run\n');
});

it('a full disk ends the run with status 2', async (context) => {
  if (!existsSync('/dev/full')) context.skip('there is no /dev/full');
  expect(await am186(...RUN, '--vcd', '/dev/full')).toMatchObject({
    status: 2,
    stderr: 'am186: /dev/full: cannot be written: no space left on device\n',
  });
});

it.each([
  [['--trace', 'buss'], '--trace: "buss" is not a kind; choose from instructions, bus,'],
  [['--trace', ','], '--trace: the list is empty'],
  [['--trace-file', 'kept'], '--trace-file needs --trace'],
  [['--trace', 'bus', '--trace-time', '2ms-1ms'], '"2ms-1ms" must end after it begins'],
  [['--trace', 'bus', '--trace-time', '2ms'], 'is not a stretch of time'],
  [['--trace', 'bus', '--trace-file', 'typed'], 'that would overwrite typed'],
  [['--trace', 'bus', '--trace-file', 'kept', '--vcd', './kept'], 'that would overwrite kept'],
  [['--trace', 'bus', '--trace-file', 'no/such', '--vcd', 'kept'], 'no/such: cannot be written'],
  [['--vcd', 'kept', '--profile-file', 'kept'], 'that would overwrite kept'],
  [['--vcd', 'kept', '--save', 'kept'], 'that would overwrite kept'],
  [['--vcd', 'kept', '--vcd-pins', 'TDX'], '--vcd-pins: '],
  [['--vcd', '.'], '.: cannot be written: it is a directory'],
  [['--symbols', 'typed'], 'typed: the file is not a map'],
  [['--symbols', 'missing.map'], 'missing.map: no such file'],
  [['--symbols', `${TALLY_MAP}@FFE01`], 'must be a multiple of 10h'],
  [['--gdb', '70000'], '--gdb: "70000" is not a port'],
])('%j is refused in one line, and no file is touched', async (args, message) => {
  scratchFile('kept', 'precious');
  const { status, stderr } = await am186(...RUN, ...args);
  expect(stderr).toContain(message);
  expect([status, stderr.split('\n').length, read('kept'), read('typed')]).toEqual([
    2,
    2,
    'precious',
    'Hi.',
  ]);
});
