import { mkdirSync, readFileSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { am186, BIN, firmware, PROMPT, SCRATCH, scratchFile, shell } from './command.fixture.js';

test.each([[['--version']], [['run', '--version']]])('%j prints the version', async (args) => {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  expect(await am186(...args)).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});

test('--help lists the commands', async () => {
  const stdout = expect.stringContaining('run [options] [IMAGE[@ADDRESS]...]');
  expect(await am186('--help')).toEqual({ status: 0, stdout, stderr: '' });
});

test('the reference has every flag of run --help, and no other', async () => {
  const reference = readFileSync(new URL('../../../docs/command-line.md', import.meta.url), 'utf8');
  const { stdout } = await am186('run', '--help');
  const flags = stdout.match(/(?<=^ {2}(-\w, )?)--[a-z-]+/gm);
  expect(flags).toContain('--until');
  const [aboutRun] = reference.split('\n## am186 info');
  expect(aboutRun.match(/(?<=^\| `)--[a-z-]+/gm)).toEqual(flags);
});

test("the bundle is executable and a plain run loads no chunk but the bundler's few helpers", async () => {
  const outcome = await shell(
    `mkdir alone && cp "${BIN}" "${dirname(BIN)}"/*-main.js "${dirname(BIN)}"/*-runtime.js alone && ` +
      'alone/am186.js run --for 100ms',
  );
  expect(outcome).toEqual({ status: 0, stdout: expect.stringContaining(PROMPT), stderr: '' });
});

mkdirSync(join(SCRATCH, 'folder'));
scratchFile('empty.bin', '');
scratchFile('blank.bin', Buffer.alloc(64, 0xff));
scratchFile('zeros.bin', Buffer.alloc(64));
scratchFile('spills.bin', Buffer.alloc(2 ** 19 + 1));
scratchFile('app.elf', '\x7fELF\x01\x01\x01\0');
scratchFile('bad.hex', ':0100000000FF\n:0100010000FF\n:00000001FF\n');
truncateSync(join(SCRATCH, scratchFile('large.bin', '')), 2 ** 20 + 1);
truncateSync(join(SCRATCH, scratchFile('huge.bin', '')), 2 ** 24 + 1);

test.for<[string[], RegExp]>([
  [[], /name a command/],
  [['fly'], /unknown command 'fly'; see --help/],
  [['blank.bin'], /name the command first, as in "am186 run blank.bin"/],
  [['--chip', 'am188er', 'run'], /name the command first, as in "am186 run --chip"/],
  [['--port=0', 'web'], /name the command first, as in "am186 web --port=0"/],
  [['run', '--untill', 'x'], /unknown option '--untill' \(did you mean --until\?\)/],
  [['run', '--for'], /--for.*missing/],
  [['run', '--for', '5'], /--for: "5" needs a unit: 5s/],
  [['run', '--speed', 'fast'], /--speed: "fast".*real or max/],
  [['run', '--entry', 'start'], /--entry: "start" is not an address/],
  [['run', '--until', ''], /--until: the text is empty/],
  [['run', '--chip', 'z80'], /no chip named "z80".*am186er/],
  [['run', '--board', 'mine'], /no board named "mine".*generic/],
  [['run', ''], /name of a firmware image is empty/],
  [['run', '--stats', 'two\nlines'], /two\?lines: no such file/],
  [['run', 'missing.bin@F0000'], /missing.bin: no such file/],
  [['run', 'me@home.bin'], /me@home.bin: no such file/],
  [['run', 'blank.bin/x'], /blank.bin\/x: not a directory/],
  [['run', 'folder'], /folder: it is a directory/],
  [['run', 'empty.bin'], /empty.bin: the file is empty/],
  [['run', 'large.bin'], /large.bin: .*does not fit/],
  [['run', 'huge.bin'], /huge.bin: the file is over 16 MiB/],
  [['run', '/dev/zero'], /zero: the file is over 16 MiB/],
  [['run', 'bad.hex'], /bad.hex: line 2: bad checksum/],
  [['run', 'blank.bin@top'], /blank.bin: "top" is not an address/],
  [['run', 'blank.bin@FFFF0'], /blank.bin: .*past FFFFFh/],
  [
    ['run', 'blank.bin'],
    /blank.bin: the reset vector at FFFF0h is blank.*at FFFC0h-FFFFFh.*IMAGE@ADDRESS.*--entry/,
  ],
  [['run', 'spills.bin'], /spills.bin: .* 524289 bytes .* 524288 bytes of rom.*IMAGE@7FFFFh/],
  [['run', 'app.elf'], /app.elf: the ELF file is cut off/],
  [['run', 'blank.bin@400', 'zeros.bin@43F'], /zeros.bin: overlaps blank.bin .* at 0043Fh/],
  [['run', '--input', 'missing.txt'], /missing.txt: no such file/],
  [['run', '--input', '/dev/zero'], /over 16 MiB, too large for an --input file/],
])('%j gets one line and status 2', async ([args, cause]) => {
  const outcome = await am186(...args);
  expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
  expect(outcome.stderr).toMatch(/^am186: .*\n$/);
});

test.for([[['--save']], [['--vcd']], [['--profile-file']], [['--trace', 'bus', '--trace-file']]])(
  '%j with its own file left out does not overwrite the firmware',
  async ([flags]) => {
    const rom = readFileSync(firmware('greet'));
    const outcome = await am186('run', '--for', '1us', ...flags, scratchFile('only-copy.bin', rom));
    const stderr = `am186: only-copy.bin: ${flags.at(-1)} would overwrite this firmware; give the flag a file of its own\n`;
    expect(outcome).toEqual({ status: 2, stdout: '', stderr });
    expect(readFileSync(join(SCRATCH, 'only-copy.bin'))).toEqual(rom);
  },
);

test('a run of the monitor may write over what the last one wrote', async () => {
  const args = 'run --for 10us --save a.bin --vcd b.bin --trace all --trace-file c.bin'.split(' ');
  await am186(...args);
  expect(await am186(...args)).toEqual({ status: 0, stdout: '', stderr: '' });
});
