import { afterEach, beforeEach, expect, it } from 'vitest';
import { exitStatus } from './index.js';
import { CARRY, caller, textAt } from './monitor.fixture.js';

// A result lists all that a call changed, so each test also proves that the rest is preserved.
let program: ReturnType<typeof caller>;
let dos: typeof program.dos;
let call: typeof program.call;
beforeEach(() => {
  program = caller({});
  ({ dos, call } = program);
});
afterEach(() => expect(program.machine.diagnostics).toEqual([]));

it('the calls that have no error return give what DOS gives, and print nothing', () => {
  expect(dos({ ax: 0x0d00 })).toEqual({});
  expect(dos({ ax: 0x0e00, dx: 2 })).toEqual({ ax: 0x0e05 });
  expect(dos({ ax: 0x1900 })).toEqual({ ax: 0x1902 });
  for (const ax of [0x1800, 0x1d00, 0x1e00, 0x2000, 0x6100, 0x6300]) {
    expect(dos({ ax: ax + 1 })).toEqual({ ax });
  }
  for (const ax of [0x1b00, 0x1c00, 0x1f00, 0x3200]) expect(dos({ ax })).toEqual({ ax: ax + 0xff });
  expect(dos({ ax: 0x3600 })).toEqual({ ax: 0xffff });
  expect(dos({ ax: 0x4d00 })).toEqual({ ax: 0 });
  expect(dos({ ax: 0x6601 })).toEqual({ bx: 437, dx: 437 });
  expect(dos({ ax: 0x6700, bx: 20, flags: CARRY })).toEqual({ flags: 0 });
  expect(dos({ ax: 0x6800, bx: 1, flags: CARRY })).toEqual({ flags: 0 });
  expect(program.machine.console.text).toBe('');
});

it('what one call sets, another gets', () => {
  expect(dos({ ax: 0x2f00 })).toEqual({ es: program.psp, bx: 0x80 });
  expect(dos({ ax: 0x1a00, ds: 0x2345, dx: 0x6789 })).toEqual({});
  expect(dos({ ax: 0x2f00 })).toEqual({ es: 0x2345, bx: 0x6789 });
  expect(dos({ ax: 0x3300 })).toEqual({ dx: 0xd100 });
  expect(dos({ ax: 0x3301, dx: 1 })).toEqual({});
  expect(dos({ ax: 0x3302, dx: 0 })).toEqual({ dx: 1 });
  expect(dos({ ax: 0x3306 })).toEqual({ ax: 0x33ff });
  expect(dos({ ax: 0x3700 })).toEqual({ dx: 0xd12f });
  dos({ ax: 0x3701, dx: 0x2d });
  expect(dos({ ax: 0x3700 })).toEqual({ dx: 0xd12d });
  dos({ ax: 0x2e01 });
  expect(dos({ ax: 0x5400 })).toEqual({ ax: 0x5401 });
  dos({ ax: 0x5801, bx: 2 });
  expect(dos({ ax: 0x5800 })).toEqual({ ax: 2 });
  dos({ ax: 0x5000, bx: 0x3000 });
  expect(dos({ ax: 0x6200 })).toEqual({ bx: 0x3000 });
});

it('34h points at a clear flag, and 52h just after the start of the arena', () => {
  const pointer = (ax: number) => {
    const { es = 0, bx = 0 } = dos({ ax });
    return es * 16 + bx;
  };
  const { machine } = program;
  expect(machine.readWord(pointer(0x3400) - 1)).toBe(0);
  const arena = machine.readWord(pointer(0x5200) - 2);
  expect([arena, textAt(machine, arena * 16, 1)]).toEqual([0x50, 'M']);
});

it('55h makes a child of the PSP', () => {
  dos({ ax: 0x5500, dx: 0x3000, si: 0x4000 });
  const word = (offset: number) => program.machine.readWord(0x30000 + offset);
  expect([0, 2, 0x16].map(word)).toEqual([0x20cd, 0x4000, program.psp]);
  expect(dos({ ax: 0x6200 })).toEqual({ bx: 0x3000 });
});

it('59h describes the last error', () => {
  dos({ ax: 0x4800, bx: 0xffff });
  expect(dos({ ax: 0x5900, bx: 0 })).toEqual({ ax: 8, bx: 0x0104, cx: 0x05c2 });
});

it('38h and 65h describe the United States, and no other country', () => {
  const formats = '\0\0$\0\0\0\0,\0.\0-\0:\0\0\x02\0';
  expect(dos({ ax: 0x3800, dx: 0x200 })).toEqual({ ax: 1, bx: 1 });
  expect(program.get(0x200, 18)).toBe(formats);
  expect(dos({ ax: 0x6501, es: program.psp, di: 0x300, cx: 99 })).toEqual({ cx: 41 });
  expect(program.get(0x300, 25)).toBe(`\x01\x26\0\x01\0\xb5\x01${formats}`);
  expect(dos({ ax: 0x3831, dx: 0x200 })).toEqual({ ax: 2, flags: CARRY });
});

it.each([
  [0x00, ' c:read.me x', '\x03READ    ME ', 10, 0],
  [0x01, ', a*.?', '\0A????????  ', 6, 1],
  [0x00, 'muchtoolong.text/', '\0MUCHTOOLTEX', 16, 0],
  [0x0e, 'new', '#NEW     ###', 3, 0],
  [0x0e, '.c', '#########C  ', 2, 0],
  [0x00, 'z:', '\x1a           ', 2, 0xff],
])('29h with options %i parses "%s"', (options, text, name, length, al) => {
  program.put(0x200, `${text}\r`);
  program.put(0x300, '#'.repeat(12));
  const { ax, si } = {
    ax: 0x2900 | options,
    ...dos({ ax: 0x2900 | options, si: 0x200, es: program.psp, di: 0x300 }),
  };
  expect([program.get(0x300, 12), si, ax]).toEqual([name, 0x200 + length, 0x2900 | al]);
});

it('2Bh and 2Dh set the clock that DOS and the BIOS read', () => {
  expect(dos({ ax: 0x2b01, cx: 2024, dx: 0x021d })).toEqual({ ax: 0x2b00 });
  expect(dos({ ax: 0x2d01, cx: 0x172d, dx: 0x1e00 })).toEqual({ ax: 0x2d00 });
  expect(dos({ ax: 0x2a00 })).toEqual({ ax: 0x2a04, cx: 2024, dx: 0x021d }); // a Thursday
  expect(dos({ ax: 0x2c00 })).toEqual({ cx: 0x172d, dx: 0x1e00 });
  expect(call(0x1a, { ax: 0x0200 })).toEqual({ cx: 0x2345, dx: 0x3000 });
  expect(call(0x1a, { ax: 0x0400 })).toEqual({ cx: 0x2024, dx: 0x0229 });
  const ticks = (23 * 60 + 45.5) * 1092;
  expect([0x46c, 0x46e].map((at) => program.machine.readWord(at))).toEqual([
    ticks & 0xffff,
    ticks >> 16,
  ]);
  call(0x1a, { ax: 0x0100, cx: 1, dx: 7 });
  expect(call(0x1a, { ax: 0 })).toEqual({ cx: 1, dx: 7 });
});

it('2Bh and 2Dh refuse a date or a time that there is not', () => {
  for (const [cx, dx] of [
    [1979, 0x0101],
    [2100, 0x0101],
    [2023, 0x021d],
    [2024, 0x0d01],
    [2024, 0x0001],
    [2024, 0x0100],
  ]) {
    expect(dos({ ax: 0x2b00, cx, dx })).toEqual({ ax: 0x2bff });
  }
  for (const [cx, dx] of [
    [0x1800, 0],
    [60, 0],
    [0, 0x3c00],
    [0, 100],
  ]) {
    expect(dos({ ax: 0x2d00, cx, dx })).toEqual({ ax: 0x2dff });
  }
});

it('28h, 2Ah, 2Fh and 33h find nothing installed, and 29h prints', () => {
  for (const type of [0x28, 0x2a, 0x2f, 0x33]) expect(call(type, { ax: 0 })).toEqual({});
  expect([call(0x29, { ax: 0x21 }), program.machine.console.text]).toEqual([{}, '!']);
});

it('11h and 12h agree with the BIOS data', () => {
  expect([call(0x11, { ax: 0 }), call(0x12, { ax: 0 })]).toEqual([{ ax: 0x20 }, { ax: 510 }]);
  expect([0x410, 0x413].map((at) => program.machine.readWord(at))).toEqual([0x20, 510]);
});

it('15h waits, has no extended memory, and refuses the rest', () => {
  const before = program.machine.seconds;
  expect(call(0x15, { ax: 0x8600, cx: 1, dx: 100_000 - 0x10000 })).toEqual({});
  expect(program.machine.seconds - before).toBeGreaterThanOrEqual(0.1);
  expect(program.machine.seconds - before).toBeLessThan(0.102);
  expect(call(0x15, { ax: 0x8800 })).toEqual({ ax: 0 });
  expect(call(0x15, { ax: 0xc000 })).toEqual({ ax: 0x8600, flags: CARRY });
});

it('16h has no shift key down, and takes a key from the program', () => {
  expect(call(0x16, { ax: 0x02ff })).toEqual({ ax: 0x0200 });
  expect(call(0x16, { ax: 0x05ff, cx: 0x1e61 })).toEqual({ ax: 0x0500 });
  expect(call(0x16, { ax: 0 })).toEqual({ ax: 0x1e61 });
});

it('31h ends the program with its status', () => {
  program.begin(0x21, { ax: 0x3109 });
  program.machine.run({ seconds: 1 });
  expect(exitStatus(program.machine)).toBe(9);
});
