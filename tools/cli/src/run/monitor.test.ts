import { readFileSync } from 'node:fs';
import { intelHex } from '@am186/workspace/intel-hex';
import { describe, expect, test } from 'vitest';
import { am186, firmware, PROMPT, scratchFile, stats } from '../command.fixture.js';

const run = (...args: string[]) => am186('run', '--for', '2s', '--strict', ...args);
const copy = (name: string, as: string) => scratchFile(as, readFileSync(firmware(name)));

copy('hello.com', 'HELLO.COM');
copy('far.exe', 'far.exe');
copy('moved.lpd', 'moved.hex');
copy('halt', 'rom.bin');
scratchFile('line.txt', 'typed\r');
/** mov dl, "!"; mov ah, 02h; int 21h; mov ax, 4C03h; int 21h */
const BANG = Uint8Array.of(0xb2, 0x21, 0xb4, 0x02, 0xcd, 0x21, 0xb8, 0x03, 0x4c, 0xcd, 0x21);
scratchFile('ram.hex', intelHex(BANG, 0x0100, true));
scratchFile('rom.hex', intelHex(BANG, 0x8000, true));
scratchFile('bang.bin', BANG);
/** jmp $ */
scratchFile('spin.com', Uint8Array.of(0xeb, 0xfe));

const EXE_OK = { status: 5, stdout: 'EXE ok\r\n', stderr: '' };
const BANGED = { status: 3, stdout: '!', stderr: '' };

describe.each(['am186er', 'am188er'])('on the %s', (chip) => {
  test('with no image, the monitor boots to its prompt', async () => {
    const outcome = await run('--chip', chip, '--until', PROMPT);
    expect(outcome).toEqual({ status: 0, stdout: expect.stringMatching(/monitor/i), stderr: '' });
  });

  test('a C program gets its arguments and its input, and ends with its status', async () => {
    const outcome = await run(
      'HELLO.COM',
      '--chip',
      chip,
      '--args',
      '-a  b',
      '--input',
      'line.txt',
    );
    const stdout = expect.stringMatching(/^1=-a\r\n2=b\r\n(typed\r\n)?1000000 typed\r\n$/);
    expect(outcome).toEqual({ status: 42, stdout, stderr: '' });
  });

  test('an .EXE is relocated', async () => {
    expect(await run('far.exe', '--chip', chip)).toEqual(EXE_OK);
  });

  test('an LPD file is relocated', async () => {
    const stdout = 'relocated\r\n';
    expect(await run('moved.hex', '--chip', chip)).toEqual({ status: 9, stdout, stderr: '' });
  });

  test.each(['ram.hex', 'rom.hex'])('--monitor starts %s at its start record', async (name) => {
    expect(await run(name, '--monitor', '--chip', chip)).toEqual(BANGED);
  });
});

test.for<[string, string, number]>([
  ['asks for the video mode', 'B40F CD10 CD20', 0],
  ["waits for the BIOS's tick", '6A40 1F A16C00 3B066C00 74FA B8074C CD21', 7],
  ['sets the number of handles', 'B467 BB1400 CD21 B8004C 1400 CD21', 0],
  ["clears the 8087's latch", 'E6F0 CD20', 0],
])('a program that %s runs in silence', async ([, digits, status], { task }) => {
  const name = `${task.id}.com`;
  scratchFile(name, Buffer.from(digits.replaceAll(' ', ''), 'hex'));
  expect(await run(name)).toEqual({ status, stdout: '', stderr: '' });
});

test('--monitor takes an address and --entry in place of a start record', async () => {
  expect(await run('bang.bin@2000', '--monitor', '--entry', '200:0')).toEqual(BANGED);
});

describe("a program's status", () => {
  test('is returned with --stats too', async () => {
    const outcome = await run('far.exe', '--stats');
    expect(outcome.status).toBe(5);
    expect(stats(outcome).seconds).toBeLessThan(1);
  });

  test('is overridden by --until, matched or not', async () => {
    expect(await run('far.exe', '--until', 'ok\r\n')).toEqual({ ...EXE_OK, status: 0 });
    expect(await run('far.exe', '--until', 'never')).toMatchObject({ status: 1 });
  });

  test('is 0 if it is still running at the limit', async () => {
    expect(await run('spin.com', '--for', '50ms')).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test('survives a snapshot', async () => {
    const first = await run('far.exe', '--until', 'EXE', '--save', 'exe.snap');
    const rest = await run('--restore', 'exe.snap');
    expect({ ...rest, stdout: first.stdout + rest.stdout }).toEqual(EXE_OK);
  });
});

const EXE = readFileSync(firmware('far.exe'));
scratchFile('cut.exe', EXE.subarray(0, 100));
// Its least extra memory becomes 8010h paragraphs, over 512 KB.
scratchFile('big.exe', EXE.with(0x0b, 0x80));

test.for<[string, RegExp]>([
  ['cut.exe', /cut.exe: the file is cut off/],
  ['big.exe', /big.exe: the program is too large/],
  ['far.exe rom.bin', /far.exe: .* cannot go with another file/],
  ['far.exe /v', /its own arguments go in --args/],
  ['far.exe@400', /cannot go with a place after @/],
  ['far.exe --entry 0:0', /cannot go with --entry/],
  ['far.exe --swap-bytes', /cannot go with --swap-bytes/],
  ['far.exe --save far.exe', /would overwrite far.exe/],
  [`far.exe --args ${'x'.repeat(127)}`, /the arguments take 127 bytes/],
  ['rom.bin --args x', /--args needs a program/],
  ['bang.bin --monitor', /bang.bin: --monitor needs a start record/],
  ['ram.hex rom.hex --monitor', /--monitor starts one image, not 2/],
  ['ram.hex@ram --monitor', /--monitor takes an address/],
  ['--restore a.snap --monitor', /--restore cannot go with --monitor/],
  ['--chip 80c186', /serial port/],
  ['far.exe --chip 80c188', /serial port/],
])('%s gets one line and status 2', async ([line, cause]) => {
  const outcome = await run(...line.split(' '));
  expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
  expect(outcome.stderr).toMatch(/^am186: .*\n$/);
});
