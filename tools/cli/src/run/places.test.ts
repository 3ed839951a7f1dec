import { expect, test } from 'vitest';
import { am186, scratchFile } from '../command.fixture.js';
import { outw, rom } from '../rom.fixture.js';

scratchFile(
  'lines.bin',
  rom(
    outw(0xffa2, 0x7f3c), // 00h, line 2: LMCS
    [0xbc, 0x00, 0x10], // 07h, line 2: mov sp, 1000h
    [0xe8, 0x01, 0x00, 0xf4], // 0Ah, line 3: call work; hlt
    outw(0x300, 0), // 0Eh, line 6, with its OUT at 14h
    [0xeb, 0xfe], // 15h, line 7: jmp $
  ),
);
scratchFile(
  'main.c',
  Buffer.from(
    'main() {\r\n\tset_up();\r\n\twork();\r\n}\r\nwork() {\r\n\tout(); /* \x1b[2J gr\xfcn */\r\n\tfor (;;);\x1a',
    'latin1',
  ),
);
scratchFile(
  'lines.map',
  ` Start  Stop   Length Name               Class
 00000H 00016H 00017H _TEXT              CODE

  Address         Publics by Value

 0000:0000       _main
 0000:000E       _work

Line numbers for main.obj(MAIN.C) segment _TEXT

     2 0000:0000     3 0000:000A     6 0000:000E     7 0000:0015
`,
);
const FILES = ['lines.bin', '--symbols', 'lines.map'];
const CALLER = /^ {4,}#1 {2}FFC0:000A ._main\+Ah.* main\.c:3\b/m;

test('a diagnostic and the explanation of a stuck run give the line and the callers', async () => {
  const { stderr } = await am186('run', ...FILES, '--for', '1ms', '--until', 'never');
  expect(stderr.split('\n')).toEqual([
    expect.stringMatching(/^FFC0:0014 \(_work\+6h, main\.c:6\): warning: .* \[no-answer\]$/),
    expect.stringMatching(/^ {4}#0 {2}FFC0:0014 .* main\.c:6\b/),
    expect.stringMatching(CALLER),
    expect.stringContaining('before the console printed'),
    'am186: looping at FFC0:0015 (_work+7h, main.c:7)',
    expect.stringMatching(/^ {4}#0 {2}FFC0:0015 .* main\.c:7\b/),
    expect.stringMatching(CALLER),
    '',
  ]);
});

test('an interrupt through an unset vector gives the callers of the INT', async () => {
  // mov sp, 1000h; call next; hlt; next: nop; int 60h
  const file = scratchFile(
    'int.bin',
    rom(outw(0xffa2, 0x7f3c), [0xbc, 0x00, 0x10, 0xe8, 0x01, 0x00, 0xf4, 0x90, 0xcd, 0x60]),
  );
  const { status, stderr } = await am186('run', file, '--for', '20us');
  expect(stderr).toMatch(/\[unset-vector\]\n {4}#0 {2}FFC0:000F\n {4}#1 {2}FFC0:000A\n$/);
  expect(status).toBe(0);
});

test("a script's failed wait gives the line and the callers, and a trace the line", async () => {
  const script = scratchFile('wait.yaml', '- wait: { text: never, within: 5us }');
  const { stderr } = await am186('run', ...FILES, '--script', script, '--trace', 'instructions');
  expect(stderr).toContain('CPU          at FFC0:0015 (_work+7h, main.c:7): jmp');
  expect(stderr).toContain('Call stack   #0  FFC0:0015');
  expect(stderr).toMatch(CALLER);
  expect(stderr).toMatch(/FFC0:000A +_main\+Ah, main\.c:3 +E80100 +call 0xe <_work, main\.c:6> /);
});

test('a JSON trace has the file and the line of an instruction and of its target', async () => {
  const flags = [
    '--trace',
    'instructions',
    '--trace-format',
    'json',
    '--trace-range',
    'FFC0A-FFC0A',
  ];
  const { stderr } = await am186(
    'run',
    ...FILES,
    '--for',
    '5us',
    '--silence',
    'no-answer',
    ...flags,
  );
  const file = expect.stringMatching(/main\.c$/);
  expect(JSON.parse(stderr)).toMatchObject({
    symbol: '_main+Ah',
    file,
    line: 3,
    toFile: file,
    toLine: 6,
  });
});

test('disasm shows each source line once, with no control character', async () => {
  const { stdout } = await am186('disasm', ...FILES, '--count', '11');
  const lines = Buffer.from(stdout, 'latin1').toString().split('\n');
  expect(lines.filter((line) => line.startsWith(';'))).toEqual([
    '; main.c:2  set_up();',
    '; main.c:3  work();',
    '; main.c:6  out(); /* ?[2J grün */',
    '; main.c:7  for (;;);',
  ]);
  expect(stdout).toContain('call 0xe  ; _work, main.c:6\n');
});

test('info gives the line of each write, and lists the sources', async () => {
  const { stdout } = await am186('info', ...FILES, '--for', '1ms');
  expect(stdout).toMatch(/FFC0:0006 {2}LMCS .* {2}; _main\+6h, main\.c:2\n/);
  expect(stdout).toContain('looping at FFC0:0015 (_work+7h, main.c:7)');
  expect(stdout).toMatch(/^Sources\n {2}\S*main\.c\n/m);
});
