import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { exitStatus } from './index.js';
import { assembled, CHIPS, caller, launch, type Registers } from './monitor.fixture.js';

const at = (row: number, column: number) => (row << 8) | column;
const WHOLE = { cx: at(0, 0), dx: at(24, 79) };

describe('interrupt 10h', () => {
  let program: ReturnType<typeof caller>;
  const video = (given: Partial<Registers>) => program.call(0x10, given);
  const cursor = () => video({ ax: 0x0300 }).dx;
  const move = (row: number, column: number) => video({ ax: 0x0200, dx: at(row, column) });
  const write = (text: string, attribute = 7, cx = 1) =>
    video({ ax: 0x0900 | text.charCodeAt(0), bx: attribute, cx });
  const clear = () => video({ ax: 0x0600, bx: 0x0700, ...WHOLE });
  /** The output since the last call, with ^ for ESC. */
  function sent(): string {
    const { text } = program.machine.console;
    program.machine.console.clear();
    return text.replaceAll('\x1b', '^');
  }
  beforeEach(() => {
    program = caller({});
  });
  afterEach(() => expect(program.machine.diagnostics).toEqual([]));

  it('describes a colour adapter in mode 3, and prints nothing for that', () => {
    expect(video({ ax: 0x0f00 })).toEqual({ ax: 0x5003, bx: 0x00b2 });
    expect(video({ ax: 0x0300 })).toEqual({ cx: 0x0607, dx: 0 });
    expect(video({ ax: 0x0800 })).toEqual({ ax: 0x0720 });
    for (const ax of [0x0500, 0x1130, 0x1200, 0x1a00, 0xfe00]) expect(video({ ax })).toEqual({});
    video({ ax: 0x0100, cx: 0x2000 });
    expect([video({ ax: 0x0300 }).cx, sent()]).toEqual([0x2000, '']);
  });

  it("the cursor follows what DOS prints, in the BIOS's data too", () => {
    program.put(0x200, `a\r\nb\tcd\b$${'x'.repeat(72)}$`);
    program.dos({ ax: 0x0900, dx: 0x200 });
    expect([cursor(), program.machine.readWord(0x450)]).toEqual([at(1, 9), at(1, 9)]);
    program.dos({ ax: 0x0900, dx: 0x209 });
    expect(cursor()).toBe(at(2, 1));
  });

  it('09h leaves the cursor, so the next character replaces its own', () => {
    video({ ax: 0x0e3e });
    expect(write('a')).toEqual({});
    video({ ax: 0x0e62 });
    expect([sent(), cursor()]).toEqual(['>a\bb', at(0, 2)]);
  });

  it('a line of one character ends with CR LF and no backspace', () => {
    write('5');
    move(0, 1);
    move(0, 0);
    move(1, 0);
    expect(sent()).toBe('5\r\n');
  });

  it('09h goes on in the next row, and shows a control code as a blank', () => {
    move(0, 78);
    sent();
    write('\x1b', 7, 3);
    expect(sent()).toBe('  \r\n ');
  });

  it('moves relatively until the screen is cleared, and then by position', () => {
    move(2, 5);
    move(3, 5);
    move(1, 0);
    expect(sent()).toBe('\r\n\r\n^[5C\n^[2A\r');
    clear();
    move(11, 39);
    move(12, 0);
    expect(sent()).toBe('^[2J^[H^[12;40H\r\n');
  });

  it('setting a text mode clears the screen and homes the cursor', () => {
    move(1, 0);
    video({ ax: 0x0003 });
    expect([sent(), cursor()]).toEqual(['\r\n^[2J^[H', 0]);
  });

  it.each([
    [0x01, '0;34'],
    [0x0e, '0;93'],
    [0x47, '0;41'],
    [0xb0, '0;5;30;46'],
  ])('attribute %i is sent once as %s, and is undone at the end', (attribute, parameters) => {
    write('a', attribute);
    move(0, 1);
    write('b', attribute);
    move(0, 2);
    program.begin(0x20, {});
    program.machine.run({ seconds: 1 });
    expect(sent()).toBe(`^[${parameters}mab^[0m`);
  });

  it.each([
    ['clears to the end of a row', 0x0600, at(1, 4), at(1, 79), '^[2;5H^[K'],
    ['clears a window', 0x0700, at(1, 4), at(2, 13), '^[2;5H^[10X^[3;5H^[10X'],
    ['clears a window that it scrolls out', 0x0601, at(1, 4), at(1, 13), '^[2;5H^[10X'],
    ['scrolls rows up', 0x0602, at(4, 0), at(9, 79), '^[5;1H^[2M^[9;1H^[2L'],
    ['scrolls rows down', 0x0701, at(4, 0), at(9, 255), '^[10;1H^[1M^[5;1H^[1L'],
    [
      'scrolls a window between margins',
      0x0601,
      at(4, 2),
      at(9, 5),
      '^[5;3H^7^[?69h^[3;6s^8^[1M^[?69l\r^[10;3H^7^[?69h^[3;6s^8^[1L^[?69l\r',
    ],
  ])('%s', (_, ax, cx, dx, expected) => {
    clear();
    sent();
    expect(video({ ax, bx: 0x0700, cx, dx })).toEqual({});
    expect([sent(), cursor()]).toEqual([expected, 0]);
  });

  it('13h uses its position and attributes once the screen is in use', () => {
    program.put(0x200, 'a\x02b\x07');
    clear();
    sent();
    const text = { es: program.psp, bp: 0x200, cx: 2, dx: at(3, 3) };
    video({ ax: 0x1302, ...text });
    expect([sent(), cursor()]).toEqual(['^[0;32m^[4;4Ha^[0mb', 0]);
    video({ ax: 0x1303, ...text });
    expect(cursor()).toBe(at(3, 5));
  });

  it('LF and CR LF are each one Enter once the screen is in use', () => {
    cursor();
    program.type('\n\r\n\na');
    const keys = [0, 0, 0, 0].map((ax) => program.call(0x16, { ax }).ax);
    expect(keys).toEqual([0x1c0d, 0x1c0d, 0x1c0d, 0x1e61]);
  });

  it('a graphics mode ends the program, with a line that says why', () => {
    program.begin(0x10, { ax: 0x0013 });
    program.machine.run({ seconds: 1 });
    expect(sent()).toContain("The program needs a PC's graphics adapter.\r\n");
    expect(exitStatus(program.machine)).toBe(255);
  });
});

it.each(CHIPS)('line-by-line text stays plain on the %s', (chip) => {
  const { machine } = launch(assembled('lines'), { chip });
  machine.console.send('typed\n');
  machine.run({ seconds: 1 });
  expect(machine.console.text).toBe(`${'ok\r\n'.repeat(30)}typed\r\n`);
  expect([exitStatus(machine), machine.diagnostics]).toEqual([0, []]);
});
