import { expect, test } from 'vitest';
import { am186, firmware, scratchFile, stats } from '../command.fixture.js';
import { parseSilence } from './silence.js';

test.for<[string, object]>([
  ['no-answer', { code: 'no-answer' }],
  ['f0000-fffff', { first: 0xf0000, last: 0xfffff }],
  ['F000:0010-0xF0020', { first: 0xf0010, last: 0xf0020 }],
  ['no-answer@300h-31Fh', { code: 'no-answer', first: 0x300, last: 0x31f }],
])('%s is understood', ([text, silence]) => {
  expect(parseSilence(text)).toEqual(silence);
});

test.for<[string, RegExp]>([
  ['', /not a code or a range/],
  ['No_Answer', /not a code or a range/],
  ['@1-2', /not a code or a range/],
  ['no-answer@1-2@3-4', /not a code or a range/],
  ['f0000', /not a range; write it as FIRST-LAST/],
  ['no-answer@', /not a range/],
  ['no-answer@1-top', /"top" is not an address/],
  ['2-1', /ends before it begins/],
  ['0-100000', /past FFFFFh/],
])('"%s" is refused', ([text, cause]) => {
  expect(() => parseSilence(text)).toThrow(cause);
});

// From FFFF0h: in al, 10h; in al, 20h; hlt. Nothing responds at either port.
const faulty = scratchFile('faulty.bin', Buffer.from('e410e420f4'.padEnd(32, '90'), 'hex'));

test.for<[string, number, string[]]>([
  ['', 0, ['0000', '0002']],
  ['--strict', 1, ['0000']],
  ['--strict --silence 10-10', 1, ['0002']],
  ['--strict --silence write-to-rom', 1, ['0000']],
  ['--strict --silence no-answer', 0, []],
  ['--strict --silence 10-10 --silence no-answer@FFFF2-FFFF2', 0, []],
])('with "%s" the status is %i', async ([flags, status, places]) => {
  const outcome = await am186('run', faulty, ...flags.split(' ').filter(Boolean));
  expect(outcome.status).toBe(status);
  expect(outcome.stderr.match(/(?<=^FFFF:)\w+/gm) ?? []).toEqual(places);
});

test('--strict stops after the instruction at fault, and says so', async () => {
  const outcome = await am186('run', faulty, '--strict', '--stats');
  expect(outcome.stderr).toContain('[no-answer]\nam186: --strict ended the run');
  expect(stats(outcome).instructions).toBe(1);
});

test('--strict does not stop correct firmware', async () => {
  const outcome = await am186('run', firmware('halt'), '--strict');
  expect(outcome).toEqual({ status: 0, stdout: 'done', stderr: '' });
});
