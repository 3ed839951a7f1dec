import { readFileSync } from 'node:fs';
import { intelHex } from '@am186/workspace/intel-hex';
import { describe, expect, test } from 'vitest';
import { am186, firmware, scratchFile, shell } from '../command.fixture.js';
import { outw, rom } from '../rom.fixture.js';

const SET_UP = rom(
  outw(0xffa0, 0xe03d),
  outw(0xfffe, 0x2080),
  outw(0x8088, 129),
  outw(0x80a8, 0x81b8),
  outw(0x80a4, 0x0076),
  0xf4,
);
scratchFile('twice.bin', Buffer.concat([SET_UP, SET_UP]));
/** nop; call the next but one; jmp $ */
const CODE = [0x90, 0xe8, 0x02, 0x00, 0xeb, 0xfe];
scratchFile('code.bin', rom(CODE));
scratchFile('code.hex', intelHex(Uint8Array.from(CODE), 0x1234, true));
scratchFile('nops.bin', Buffer.alloc(2 ** 18, 0x90));

describe('info', () => {
  test.for(['am186er', 'am188er'])(
    'reports what the reset code sets up on the %s',
    async (chip) => {
      const { status, stdout, stderr } = await am186('info', 'twice.bin', '--chip', chip);
      expect([status, stderr]).toEqual([0, '']);
      for (const line of [
        'Format   raw',
        'Ranges   FF800h-FFFFFh, 2 KB',
        'Repeats  1 KB, 2 times',
        'FFFF:0000  goes to FFC0:0000',
        'FFC0:0006  UMCS     E03Dh  UCS E0000h-FFFFFh, 1 wait, ignores ready',
        'FFC0:000D  RELREG   2080h  control block at I/O 8000h-80FFh',
        // 40 MHz / (32 × 130)
        'FFC0:0014  SPBAUD   0081h  9615 baud at 40 MHz',
        'PCS1 I/O 0100h-01FFh, 2 waits, ignores ready',
        'waits in HLT',
      ]) {
        expect(stdout).toContain(line);
      }
    },
  );

  test("describes the EB's selects and baud rate, and names that chip if another was chosen", async () => {
    const gcs6 = [outw(0xff98, 0x200f), outw(0xff9a, 0x2048)];
    const serial = [outw(0xff60, 0x8033), outw(0xff64, 0x0021)];
    const file = scratchFile('eb.bin', rom(...gcs6, ...serial, 0xf4));
    const right = await am186('info', file, '--chip', '80c188eb');
    expect(right.stdout).toContain('GCS6SP   2048h  GCS6 I/O 2000h-203Fh, 15 waits, ignores ready');
    // 40 MHz / (8 × 52)
    expect(right.stdout).toContain('B0CMP    8033h  96154 baud at 40 MHz');
    expect(right.stdout).not.toContain('--chip');
    const wrong = await am186('info', file);
    expect(wrong.stdout).toContain('98h      200Fh  no register is at this offset');
    expect(wrong.stdout).toContain('Try --chip 80c186eb or --chip 80c188eb.');
  });

  test("describes the ES's watchdog and baud rates", async () => {
    const watchdog = [0x3333, 0xcccc, 0x8002].map((value) => outw(0xffe6, value));
    const file = scratchFile('es.bin', rom(...watchdog, outw(0xff18, 130), 0xf4));
    const { stdout } = await am186('info', file, '--chip', 'am186es');
    expect(stdout).toContain('WDTCON   CCCCh  second word of the write key');
    expect(stdout).toContain(`WDTCON   8002h  the watchdog raises NMI after ${2 ** 20} clocks`);
    // 40 MHz / (16 × 130)
    expect(stdout).toContain('SP1BAUD  0082h  19231 baud at 40 MHz');
  });

  test('follows a start record for a bounded time', async () => {
    const spin = scratchFile('spin.hex', intelHex(Uint8Array.from([...CODE, 0xc3]), 0x1234, true));
    const { stdout } = await am186('info', spin, '--for', '1ms');
    expect(stdout).toMatch(/Intel HEX\n.*12340h-12346h, 7 bytes\n.*Entry +1234:0000/);
    expect(stdout).toContain('After 1 ms it is still running');
  });

  test("gives a select's own wait states where another overlaps it", async () => {
    const code = rom(outw(0xffa8, 0x90b8), outw(0xffa6, 0xe1fb), outw(0xffa0, 0xf039), 0xf4);
    const { stdout } = await am186('info', scratchFile('overlap.bin', code), '--chip', '80c188');
    expect(stdout).toContain('F039h  UCS F0000h-FFFFFh, 1 wait, needs ready');
  });

  test('says that the firmware has crashed, and that a smaller ROM would repeat there', async () => {
    // jmp F000:0000, where a 1 KB chip has this code again.
    const code = scratchFile('small.bin', rom(outw(0xffa0, 0xf038), 0xea, 0, 0, 0, 0xf0));
    const { stdout } = await am186('info', code);
    expect(stdout).toMatch(/has crashed, at F000:0000\.\n.*the jump at FFC0:0007\n/);
    expect(stdout).toContain('a 1K chip would repeat there');
  });

  test('suggests no smaller ROM that would be blank there too', async () => {
    const code = scratchFile('wild.bin', rom(outw(0xffa0, 0xf038), 0xea, 0, 1, 0, 0xf0));
    const { stdout } = await am186('info', code);
    expect(stdout).toContain('has crashed');
    expect(stdout).not.toContain('would repeat');
  });

  test('names the format of an absolute OMF-86 file', async () => {
    const records = '8206000454494e5930840600000100faf4878a0600c000010000af';
    const { stdout } = await am186('info', scratchFile('located', Buffer.from(records, 'hex')));
    expect(stdout).toContain('Format   absolute OMF-86');
  });

  test('counts the writes that it does not list', async () => {
    const file = scratchFile('busy.bin', rom(...Array(6).fill(outw(0xff74, 1)), 0xf4));
    expect((await am186('info', file)).stdout).toContain('and 2 more writes to PDATA0');
  });

  test('describes an image that cannot start', async () => {
    const stdout = expect.stringContaining('is blank');
    expect(await am186('info', 'code.bin@400')).toEqual({ status: 0, stdout, stderr: '' });
  });
});

describe('disasm', () => {
  test('starts where the reset vector leads', async () => {
    const { stdout } = await am186('disasm', 'code.bin', '--count', '3');
    expect(stdout).toMatch(
      /^FFC0:0000 {2}90 +nop\nFFC0:0001 {2}E80200 +call 0x6\nFFC0:0004 {2}EBFE +jmp .*0x4\n$/,
    );
  });

  test('gives near targets in the segment that is asked for', async () => {
    const { stdout } = await am186('disasm', 'code.bin', '--from', 'F000:FC01', '--to', 'FFC02');
    expect(stdout).toMatch(/^F000:FC01 .* call 0xfc06\n$/);
  });

  test('starts at a start record, and ends with the loaded bytes', async () => {
    expect((await am186('disasm', 'code.hex')).stdout).toMatch(/^(1234:000\d .*\n){3}$/);
  });

  test('continues into the next segment', async () => {
    const { stdout } = await am186('disasm', 'nops.bin', '--from', 'C000:FFFF', '--count', '2');
    expect(stdout).toMatch(/^C000:FFFF .*\nD000:0000 .*\n$/);
  });

  test('ends cleanly when its reader does', async () => {
    const list = '"$AM186" disasm nops.bin --from C0000 --count all';
    const outcome = await shell(`(${list}; echo $? >&2) | head -1`);
    expect(outcome).toEqual({ status: 0, stdout: expect.stringMatching(/nop\n$/), stderr: '0\n' });
  });
});

describe('a program', () => {
  test('is described from its header', async () => {
    const { stdout } = await am186('info', firmware('far.exe'));
    expect(stdout.split('\n').slice(1)).toEqual([
      '  Format   DOS .EXE program',
      '  Size     64 bytes, with 2 relocations',
      '  Entry    0000:0001, from the load segment',
      '  Stack    0004:0100, from the load segment',
      // A page, less 48 bytes of header, and 256 of stack.
      '  Memory   needs 720 bytes, and takes all there is',
      '',
    ]);
  });

  test('is listed from its entry point, and a .COM from 100h', async () => {
    const exe = await am186('disasm', firmware('far.exe'), '--count', '1');
    expect(exe.stdout).toMatch(/^0000:0001 .* mov ax,0x3\n$/);
    const com = await am186('disasm', scratchFile('code.com', Uint8Array.from(CODE)));
    expect(com.stdout).toMatch(/^0000:0100 .* nop\n0000:0101 .* call 0x106\n.*\n$/);
  });
});

test.for<[string[], RegExp]>([
  [['info'], /missing required argument/],
  [['info', 'lost.bin'], /lost.bin: no such file/],
  [['info', 'code.bin', '--chip', 'z80'], /no chip named "z80"/],
  [['disasm', 'code.bin', '--from', '0:0'], /nothing is loaded at 0000:0000/],
  [['disasm', 'code.bin', '--to', '0'], /--to: 00000h lies before the start/],
  [['disasm', 'code.bin', '--count', '0'], /--count: "0" is not a count/],
])('%j gets one line and status 2', async ([args, cause]) => {
  const outcome = await am186(...args);
  expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
  expect(outcome.stderr).toMatch(/^am186: .*\n$/);
});

test.for(['info', 'disasm'])('the reference has every flag of %s', async (command) => {
  const path = new URL('../../../../docs/command-line.md', import.meta.url);
  const [, section] = readFileSync(path, 'utf8').split(`\n## am186 ${command}`);
  const { stdout } = await am186(command, '--help');
  const flags = stdout.match(/(?<=^ {2})--[a-z-]+/gm) ?? [];
  expect(flags).toContain('--chip');
  for (const flag of flags) expect(section.split('\n## ')[0]).toContain(`\`${flag}`);
});

describe('--symbols with a listing', () => {
  scratchFile('code.lst', '1 00000000 90      begin: nop\n2 00000001 E80300    call begin\n');

  test.for([
    ['disasm', '--count', '1'],
    ['run', '--for', '1us'],
  ])('%s warns once if it is of another build', async ([command, ...flags]) => {
    const { stderr } = await am186(command, 'code.bin', '--symbols', 'code.lst', ...flags);
    expect(stderr.match(/code\.lst: it does not match code\.bin: its bytes differ/g)).toHaveLength(
      1,
    );
  });

  test('a --source-dir that does not exist is an error', async () => {
    const { status, stderr } = await am186('disasm', 'code.bin', '--source-dir', 'none');
    expect([status, stderr]).toEqual([2, 'am186: --source-dir none: no such folder can be read\n']);
  });
});
