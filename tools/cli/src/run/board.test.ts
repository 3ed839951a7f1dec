import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { am186, firmware, SCRATCH, scratchFile, start } from '../command.fixture.js';

const PAGE = readFileSync(new URL('../../../../docs/boards.md', import.meta.url), 'utf8');
const BLOCKS = [...PAGE.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => code);
const example = (text: string) => BLOCKS.find((code) => code.includes(text)) ?? '';

const at = (name: string) => join(SCRATCH, name);
const run = (line: string) => am186('run', ...line.split(' '));
const IMAGE = readFileSync(firmware('reflash'));
const FLASH_SIZE = 512 * 1024;
const COUNT_AT = 0x10000;

/** A board with flash on UCS, in a folder of its own. */
function flashBoard(folder: string, persist: string, more = ''): string {
  mkdirSync(at(folder));
  scratchFile(`${folder}/rom.bin`, IMAGE);
  const text = example('persist:').replace('flash.bin', persist) + more;
  return `--board ${scratchFile(`${folder}/b.yaml`, text)} --for 20s`;
}

/** A boot ROM that runs `code` and halts. */
function rom(name: string, ...code: number[]): string {
  const bytes = new Uint8Array(128).fill(0xf4);
  bytes.set(code);
  bytes.set([0xea, 0, 0, 0xf8, 0xff], 112);
  return scratchFile(name, bytes);
}

/** mov dx, port; mov ax, value; out dx, ax */
const outw = (port: number, value: number) =>
  [0xba, port, port >> 8, 0xb8, value, value >> 8, 0xef].map((byte) => byte & 0xff);

describe('--board FILE', () => {
  test.for([
    ['crystal: 40MHz', '160 MHz'],
    ['crystal: 20MHz', '80 MHz'],
    ['crystal: 12.5MHz', undefined],
    ['crystal: 40MHz\nstraps: { CLKSEL2: low }', undefined],
  ])('a crystal that was meant for the processor gets a note: %s', async ([fields, rate]) => {
    scratchFile('fast.yaml', `${fields}\nparts: { rom: { type: rom, size: 1K, select: UCS } }`);
    const { status, stderr } = await run(`${rom('halts.bin')} --board fast.yaml`);
    const noted = /^am186: fast\.yaml: the processor runs at (.*); "crystal"/.exec(stderr)?.[1];
    expect([status, noted]).toEqual([0, rate]);
  });

  test("the page's first board prints through its 16550", async () => {
    const board = scratchFile('first.yaml', example('com2'));
    const outb = (port: number, value: number) => outw(port, value).with(6, 0xee);
    const code = [
      // PACS and MPCS put PCS1 at port 100h, and PDIR1 gives it its pin, PIO17.
      ...[outw(0xffa4, 0x0077), outw(0xffa8, 0x81b8), outw(0xff78, 0xfffd)],
      ...[outb(0x103, 0x83), outb(0x100, 1), outb(0x101, 0), outb(0x103, 3), outb(0x100, 0x21)],
    ];
    const outcome = await run(`${rom('com2.bin', ...code.flat())} --board ${board} --for 10ms`);
    expect(outcome).toEqual({ status: 0, stdout: '!', stderr: '' });
  });

  test('--chip overrides the file, and a snapshot needs nothing else', async () => {
    const board = scratchFile('188.yaml', example('com2').replace('console: com2', ''));
    const first = await run(
      `${firmware('greet')} --board ${board} --chip am186er --until Hello --for 1s --save a.snap`,
    );
    scratchFile(board, 'spoilt');
    const rest = await run('--restore a.snap --until Type --for 1s');
    expect([first.stdout, rest.stdout, rest.stderr]).toEqual(['Hello', '. Type', '']);
  });

  test.each([
    ['bad.yaml', 'bad.yaml:2: parts.a.pins.ANODE: there is no pin named "PIO140"; did you mean'],
    ['none.yaml', 'none.yaml: no such file'],
    ['big.yaml', 'big.yaml: the file is over 256 KiB'],
    ['good.yaml --save good.yaml', 'would overwrite good.yaml'],
  ])('--board %s is one line and status 2', async (args, cause) => {
    scratchFile('bad.yaml', 'parts:\n  a: { type: led, pins: { anode: PIO140 } }');
    scratchFile('big.yaml', '#'.repeat(256 * 1024 + 1));
    scratchFile('good.yaml', example('com2'));
    const { status, stderr } = await run(`--for 1ms --board ${args}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^am186: .*\n$/)]);
    expect(stderr).toContain(cause);
  });

  test("the page's module responds, and a snapshot does not load it", async () => {
    mkdirSync(at('own'));
    scratchFile('own/switches.js', `${example('class Switches')}console.error('loaded');`);
    const board = scratchFile('own/b.yaml', example('module:'));
    const code = [
      ...[outw(0xff88, 10), outw(0xff78, 0xe7ff), outw(0xff80, 0x15)].flat(),
      // mov dx, 300h; in al, dx; mov dx, SPTD; out dx, ax
      ...[0xba, 0x00, 0x03, 0xec, 0xba, 0x84, 0xff, 0xef],
    ];
    const outcome = await run(`${rom('in.bin', ...code)} --board ${board} --for 9ms --save m.snap`);
    expect(outcome).toEqual({ status: 0, stdout: 'Z', stderr: 'loaded\n' });

    const { status, stderr } = await run('--restore m.snap --for 1ms');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^am186: m.snap: .*--board\n$/)]);
    expect((await run(`--restore m.snap --board ${board} --for 1ms`)).status).toBe(0);
  });

  test("a module's import of @am186/device/serial gives the command's own copy", async () => {
    mkdirSync(at('serial'));
    const probe = `import { Pin as OwnPin, Scheduler as OwnClock } from '@am186/device';
      import { LazyLine } from '@am186/device/serial';
      console.error(new LazyLine(new OwnClock(), { driveAt: () => 'high', nextEdge: () => 0 }).pin instanceof OwnPin);`;
    scratchFile('serial/switches.js', `${example('class Switches')}${probe}`);
    const board = scratchFile('serial/b.yaml', example('module:'));
    const outcome = await run(`${rom('idle.bin', 0x90)} --board ${board} --for 1ms`);
    expect(outcome).toEqual({ status: 0, stdout: '', stderr: 'true\n' });
  });
});

describe('persist', () => {
  test('firmware finds the sector that it rewrote, and the image is unchanged', async () => {
    const line = `a/rom.bin ${flashBoard('a', 'flash.bin')} --until done`;
    expect(await run(line)).toEqual({ status: 0, stdout: '0 done', stderr: '' });
    const second = await run(line);
    expect(second.stdout).toBe('1 done');
    expect(second.stderr).toMatch(
      /^am186: flash has the contents of a.flash.bin, not the image.*\n$/,
    );

    const expected = Buffer.alloc(FLASH_SIZE, 0xff);
    expected.write('2', COUNT_AT);
    IMAGE.copy(expected, FLASH_SIZE - IMAGE.length);
    expect(readFileSync(at('a/flash.bin')).equals(expected)).toBe(true);
    expect(readFileSync(at('a/rom.bin'))).toEqual(IMAGE);
  });

  test("an EEPROM's file gets the byte that firmware wrote, and keeps the others", async () => {
    const image = new URL('../../../../packages/testing/firmware/small-parts.bin', import.meta.url);
    const board = `
      parts:
        rom: { type: rom, size: 32K, select: UCS }
        clock: { type: ds12885, select: PCS0, pins: { irq: PIO2 } }
        unknown: { type: stub, select: PCS1, size: 1, answers: { 0: 0 } }
        settings: { type: 24c02, persist: settings.bin, pins: { scl: PIO0, sda: PIO1 } }
      pulls: { PIO0: high, PIO1: high, PIO2: high }`;
    const files = `${scratchFile('i2c.bin', readFileSync(image))} --board ${scratchFile('i2c.yaml', board)}`;
    for (const filling of [0xff, 0x42]) {
      const before = Buffer.alloc(256, filling);
      // The first run has no file, and so a blank part.
      if (filling !== 0xff) scratchFile('settings.bin', before);
      expect(await run(`${files} --for 2s`)).toEqual({ status: 0, stdout: '', stderr: '' });
      expect([...readFileSync(at('settings.bin'))]).toEqual([...before.with(0x10, 0xc3)]);
    }
  });

  test('the file is written while the run goes on', async () => {
    const line = `run b/rom.bin ${flashBoard('b', 'flash.bin')} --speed real`;
    const running = start(...line.split(' '));
    await running.printed('done');
    await vi.waitFor(() => expect(readFileSync(at('b/flash.bin'))[COUNT_AT]).toBe(0x31), 30_000);
    expect(running.child.exitCode).toBeNull();
  });

  test('the file is written when a signal ends the run', async () => {
    const line = `run c/rom.bin ${flashBoard('c', 'flash.bin')} --speed real`;
    const running = start(...line.split(' '));
    await running.printed('done');
    running.child.kill('SIGTERM');
    expect((await running.ended).status).toBe('SIGTERM');
    expect(readFileSync(at('c/flash.bin'))[COUNT_AT]).toBe(0x31);
  });

  test('a restore needs the board again, and takes the contents from the snapshot', async () => {
    const board = flashBoard('d', 'flash.bin');
    await run(`d/rom.bin ${board} --until 0 --save d.snap`);
    expect(await run(`${board} --until done`)).toMatchObject({ stdout: '0 done', stderr: '' });
    expect((await run('--restore d.snap --for 1ms')).stderr).toContain('names flash.bin');
    const { stdout, stderr } = await run(`--restore d.snap ${board} --until done`);
    expect([stdout, stderr]).toEqual([' done', expect.stringContaining("snapshot's contents")]);
  });

  test.each([
    ['image', 'rom.bin', 'would overwrite image/rom.bin'],
    ['link', 'link.bin', 'would overwrite link/rom.bin'],
    ['board', 'b.yaml', 'would overwrite board/b.yaml'],
    ['save', '../save/out.snap', 'is also the --save file'],
    ['twice', 'rom.eep', 'is also the file of eeprom'],
    ['size', 'short.bin', 'has 3 bytes, and flash holds 524288'],
    ['folder', 'no/flash.bin', 'cannot be written'],
  ])('a wrong file is refused before the run: %s', async (folder, persist, cause) => {
    const board = flashBoard(folder, persist, '  eeprom: { type: 24c02, persist: ./rom.eep }\n');
    symlinkSync('rom.bin', at(`${folder}/link.bin`));
    scratchFile(`${folder}/short.bin`, 'abc');
    const outcome = await run(`${folder}/rom.bin ${board} --save ${folder}/out.snap`);
    expect(outcome).toMatchObject({ status: 2, stdout: '' });
    expect(outcome.stderr).toMatch(/^am186: \w+.b.yaml:\d: parts.\w+.persist: .*\n$/);
    expect(outcome.stderr).toContain(cause);
    expect(existsSync(at(`${folder}/rom.eep`))).toBe(false);
  });
});

describe('persist with a battery', () => {
  /** Counts its boots in RAM at 0 and in the clock's byte 20h, and then spins. */
  const COUNT_BOOTS = [
    ...[0xfe, 0x06, 0x00, 0x00], // inc byte [0]
    ...[0xe4, 0x20, 0x40, 0xe6, 0x20], // in al, 20h; inc ax; out 20h, al
    ...[0xfb, 0xeb, 0xfe], // sti; jmp $
  ];

  function batteryBoard(folder: string, code = COUNT_BOOTS): string {
    mkdirSync(at(folder));
    const board = `
      chip: 80c188
      parts:
        rom: { type: rom, size: 1K, select: UCS }
        ram: { type: sram, size: 32K, at: 0, persist: ram.bin }
        cmos: { type: ds12885, at: 0, space: io, addressing: direct, persist: cmos.bin }
        rtc: { type: ds1302, start: 1999-12-31T23:59:57, persist: rtc.bin }`;
    return `${rom(`${folder}/rom.bin`, ...code)} --board ${scratchFile(`${folder}/b.yaml`, board)}`;
  }
  const kept = (name: string) => [...readFileSync(at(name))];

  test('RAM and clocks continue from where the last run ended', async () => {
    const line = `${batteryBoard('e')} --for 2.5s`;
    expect(await run(line)).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(await run(line)).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(kept('e/ram.bin')).toEqual([2, ...Array(32 * 1024 - 1).fill(0)]);
    const cmos = kept('e/cmos.bin');
    expect([cmos.length, cmos[0], cmos[0x20]]).toEqual([128, 4, 2]);
    expect(kept('e/rtc.bin')).toEqual([1, 0, 0, 1, 1, 7, 0, 0, 0x5c, ...Array(31).fill(0)]);
  });

  test('the files follow the run, and are written when a signal ends it', async () => {
    // in al, 0; mov [0], al; jmp back
    const copySeconds = [0xe4, 0x00, 0xa2, 0x00, 0x00, 0xeb, 0xf9];
    const running = start(...`run ${batteryBoard('f', copySeconds)} --speed real`.split(' '));
    await vi.waitFor(() => expect(kept('f/ram.bin')[0]).toBeGreaterThan(0), 30_000);
    const [earlier] = kept('f/ram.bin');
    await vi.waitFor(() => expect(kept('f/cmos.bin')[0]).toBeGreaterThan(earlier), 30_000);
    running.child.kill('SIGTERM');
    expect((await running.ended).status).toBe('SIGTERM');
    expect(kept('f/ram.bin')[0]).toBeGreaterThan(earlier);
  });

  test('a program is loaded over persistent RAM, and the rest of that RAM is preserved', async () => {
    const board = `
      parts:
        rom: { type: rom, size: 512K, select: UCS }
        ram: { type: sram, size: 512K, select: LCS, persist: main.bin }`;
    const program = [
      ...[0xb8, 0x00, 0x40, 0x8e, 0xd8], // mov ax, 4000h; mov ds, ax
      ...[0xfe, 0x06, 0x00, 0x00, 0xa0, 0x00, 0x00], // inc byte [0]; mov al, [0]
      ...[0xb4, 0x4c, 0xcd, 0x21], // mov ah, 4Ch; int 21h
    ];
    const line = `${scratchFile('count.com', Uint8Array.from(program))} --board ${scratchFile('main.yaml', board)} --for 1s`;
    expect(await run(line)).toEqual({ status: 1, stdout: '', stderr: '' });
    expect(await run(line)).toEqual({ status: 2, stdout: '', stderr: '' });
  });

  test("a clock's file of the wrong size is refused, and left alone", async () => {
    const line = `${batteryBoard('h')} --for 1ms`;
    scratchFile('h/cmos.bin', 'abc');
    const { status, stderr } = await run(line);
    expect([status, stderr]).toEqual([2, expect.stringContaining('3 bytes, and cmos holds 128')]);
    expect(kept('h/cmos.bin')).toHaveLength(3);
  });
});
