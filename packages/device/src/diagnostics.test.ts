import { expect, it, vi } from 'vitest';
import {
  DiagnosticLog,
  type DiagnosticRule,
  diagnosticRule,
  formatDiagnostic,
  hex,
} from './index.js';

const WRONG: DiagnosticRule = diagnosticRule({ code: 'wrong', kind: 'firmware', hint: 'Fix it.' });
const LACKING: DiagnosticRule = diagnosticRule({
  code: 'lacking',
  kind: 'not-modelled',
  hint: 'Avoid it.',
});

it('a report is kept with its rule, subject and place, and passed to listeners', () => {
  const log = new DiagnosticLog({ locate: () => ({ cs: 1, ip: 2 }) });
  const listener = vi.fn();
  const stop = log.onDiagnostic(listener);
  log.report(WRONG, () => 'Oops', { register: 'CTL' });
  const expected = { ...WRONG, message: 'Oops', register: 'CTL', location: { cs: 1, ip: 2 } };
  expect(log.entries).toEqual([expected]);
  stop();
  log.report(LACKING, 'Later');
  expect(listener.mock.calls).toEqual([[expected]]);
});

it('a repeat is dropped before its message is made, even at another address', () => {
  const log = new DiagnosticLog();
  const message = vi.fn(() => 'Oops');
  log.report(WRONG, message, { address: 1 });
  log.report(WRONG, message, { address: 2 });
  expect(log.entries).toHaveLength(1);
  expect(message).toHaveBeenCalledOnce();
});

it('another code, register, pin, CS or IP is no repeat', () => {
  let location = { cs: 0, ip: 0 };
  const log = new DiagnosticLog({ locate: () => location });
  log.report(WRONG, 'a');
  log.report(LACKING, 'b');
  log.report(WRONG, 'c', { register: 'CTL' });
  log.report(WRONG, 'd', { pin: 'TXD' });
  location = { cs: 1, ip: 0 };
  log.report(WRONG, 'e');
  location = { cs: 0, ip: 1 };
  log.report(WRONG, 'f');
  expect(log.entries.map(({ message }) => message).join('')).toBe('abcdef');
});

it('a further place is kept, and points to the first report of its cause', () => {
  let ip = 0;
  const log = new DiagnosticLog({ locate: () => ({ cs: 0, ip: ip++ }) });
  const subjects = [{}, { group: 'A' }, { register: 'CTL' }, { pin: 'TXD' }];
  for (const [n, subject] of subjects.entries()) log.report(WRONG, `first ${n}`, subject);
  for (const subject of subjects) log.report(WRONG, 'again', { ...subject, address: ip });
  expect(log.entries.map(({ sameCauseAs }) => sameCauseAs?.message)).toEqual([
    ...subjects.map(() => undefined),
    ...subjects.map((_, n) => `first ${n}`),
  ]);
});

it.each([
  ['1,000 places', 1000, () => 0],
  ['100 causes', 100, (count: number) => count],
])('a code is kept for %s, and does not displace other codes', (_, kept, groupOf) => {
  let ip = 0;
  const log = new DiagnosticLog({ locate: () => ({ cs: 0, ip: ip++ }) });
  for (let count = 0; count < 5000; count++) log.report(WRONG, 'Oops', { group: groupOf(count) });
  log.report(LACKING, 'Last');
  expect(log.entries).toHaveLength(kept + 1);
  expect(log.entries[kept].code).toBe('lacking');
});

it('a cause that is met at too many places does not hide the next', () => {
  let ip = 0;
  const log = new DiagnosticLog({ locate: () => ({ cs: 0, ip: ip++ }) });
  for (let count = 0; count < 2000; count++) log.report(WRONG, 'First', { group: 'PCS0' });
  for (let count = 0; count < 2; count++) log.report(WRONG, 'Second', { group: 'PCS1' });
  expect(log.entries.slice(999).map(({ message }) => message)).toEqual(['First', 'Second']);
});

it('a formatted diagnostic says where, whose fault, what and how to fix it', () => {
  expect(formatDiagnostic({ ...WRONG, message: 'Oops', location: { cs: 0xf000, ip: 0x1a } })).toBe(
    'F000:001A: warning: Oops. Fix it. [wrong]',
  );
  expect(formatDiagnostic({ ...LACKING, message: 'Oops', location: undefined })).toBe(
    'not modelled: Oops. Avoid it. [lacking]',
  );
});

it('numbers are written as the manual writes them', () => {
  expect([hex(0xa), hex(0xa, 2), hex(0xffff0)]).toEqual(['000Ah', '0Ah', 'FFFF0h']);
});

it('a silenced code is not kept, emitted, formatted, located or counted, until the silence ends', () => {
  let ip = 0;
  const log = new DiagnosticLog({ locate: () => ({ cs: 0, ip: ip++ }) });
  const [listener, message] = [vi.fn(), vi.fn(() => 'Oops')];
  log.onDiagnostic(listener);
  const end = log.silence({ code: 'wrong' });
  for (let count = 0; count < 500; count++) log.report(WRONG, message);
  expect([ip, listener.mock.calls, message.mock.calls]).toEqual([0, [], []]);
  log.report(LACKING, 'a');
  end();
  log.report(WRONG, 'b');
  expect(log.entries.map(({ message }) => message)).toEqual(['a', 'b']);
});

it.each([
  [{ first: 0x12345, last: 0x12345 }, 0],
  [{ first: 0x12346 }, 1],
  [{ first: 0x301, last: 0x12344 }, 1],
  [{ first: 0x300, last: 0x300 }, 0],
  [{ last: 0x2ff }, 1],
  [{ code: 'wrong', last: 0x300 }, 0],
  [{ code: 'wrong', last: 0x2ff }, 1],
  [{ code: 'lacking', last: 0x300 }, 1],
  [{}, 0],
])('%j leaves %i of a report about 300h from 1234:0005', (silence, count) => {
  const log = new DiagnosticLog({ locate: () => ({ cs: 0x1234, ip: 5 }) });
  log.silence(silence);
  log.report(WRONG, 'Oops', { address: 0x300 });
  expect(log.entries).toHaveLength(count);
});

it("an instruction's address wraps at 1 MB", () => {
  const log = new DiagnosticLog({ locate: () => ({ cs: 0xffff, ip: 0x12 }) });
  log.silence({ first: 2, last: 2 });
  log.report(WRONG, 'Oops');
  expect(log.entries).toEqual([]);
});

it.each([{ first: 2, last: 1 }, { first: -1 }, { last: Number.NaN }])('%j is no range', (range) => {
  expect(() => new DiagnosticLog().silence(range)).toThrow(/no range of addresses/);
});

it("an access by DMA is no repeat of the processor's, is named, and has its own hint", () => {
  let access: string | undefined;
  const log = new DiagnosticLog({ dmaAccess: () => access });
  for (access of [undefined, 'a read by DMA channel 0']) {
    log.report({ ...WRONG, dmaHint: 'Fix the channel.' }, 'oops');
  }
  expect(log.entries.map(({ message, hint }) => [message, hint])).toEqual([
    ['oops', 'Fix it.'],
    ['oops (in a read by DMA channel 0)', 'Fix the channel.'],
  ]);
});

it('a range silences a report with no address by the current access', () => {
  const log = new DiagnosticLog({ accessedAddress: () => 0x300 });
  log.silence({ first: 0x300, last: 0x307 });
  log.report(WRONG, 'oops');
  log.report(LACKING, 'oops', { address: 0x308 });
  expect(log.entries.map(({ code }) => code)).toEqual(['lacking']);
});

it('rules and reports have the hint under its deprecated name too', () => {
  const log = new DiagnosticLog();
  log.report({ code: 'old', kind: 'firmware', mend: 'Fix it.' }, 'Oops');
  expect(log.entries).toMatchObject([{ hint: 'Fix it.', mend: 'Fix it.' }]);
  const { hint: _, ...old } = log.entries[0];
  expect(formatDiagnostic(old)).toBe('warning: Oops. Fix it. [old]');
  const rule = diagnosticRule({ code: 'new', kind: 'firmware', hint: 'A.', dmaHint: 'B.' });
  expect(rule).toMatchObject({ mend: 'A.', dmaMend: 'B.' });
});
