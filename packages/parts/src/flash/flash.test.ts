import { NEVER, Scheduler, StateError } from '@am186/device';
import { deviceContract } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { FlashBench, SECOND } from './flash.fixture.js';
import { Flash, type FlashOptions } from './flash.js';

const [DQ7, DQ6, DQ5, DQ3, DQ2] = [0x80, 0x40, 0x20, 0x08, 0x04];
const ENDS = [true, false];

const f010 = () => new FlashBench({ type: 'am29f010' }, [0x5555, 0x2aaa]);
const f040 = () => new FlashBench({ type: 'am29f040' }, [0x555, 0x2aa]);
const top = () => new FlashBench({ type: 'am29f400t' }, [0xaaa, 0x554], true);
const bottom = () => new FlashBench({ type: 'am29f400b' }, [0xaaa, 0x554], true);
const narrow = () => new FlashBench({ type: 'am29f400b', byteMode: true }, [0xaaa, 0x555]);
const pair = () => new FlashBench({ type: 'am29f040', pair: true }, [0xaaa, 0x554], true);

describe('the contract', () => {
  const rules = deviceContract((context) => new Flash(context, { type: 'am29f010' }));
  // That rule compares the whole array at each read, which is slow. The programming tests cover it.
  const quick = rules.filter(({ title }) => !title.includes('steadyUntil'));
  for (const { title, check } of quick) it(title, check, 30_000);
});

describe.each([
  { name: 'Am29F010', make: f010, step: 1, id: 0x20, time: 14, limit: 1000, chip: 1 },
  { name: 'Am29F040', make: f040, step: 1, id: 0xa4, time: 7, limit: 300, chip: 8 },
  { name: 'Am29F400T', make: top, step: 2, id: 0x2223, time: 12, limit: 500, chip: 11 },
  { name: 'Am29F400B', make: bottom, step: 2, id: 0x22ab, time: 12, limit: 500, chip: 11 },
  { name: 'Am29F400B by bytes', make: narrow, step: 2, id: 0xab, time: 7, limit: 300, chip: 11 },
])('$name', ({ make, step, id, time, limit, chip }) => {
  it('gives its codes in autoselect, until either form of reset', () => {
    const bench = make();
    bench.command(0x90);
    expect([0, step, 0x10000 + 2 * step].map((at) => bench.get(at))).toEqual([1, id, 0]);
    expect(bench.access).toBe('none');
    bench.put(0x1234, 0xf0);
    expect([bench.read(0), bench.access]).toEqual([0xff, 'read-only']);
    bench.command(0x90);
    bench.command(0xf0);
    expect([bench.read(0), bench.codes]).toEqual([0xff, []]);
  });

  it('programs in its typical time, with DQ7 inverted and DQ6 toggling', () => {
    const bench = make();
    const seen: unknown[] = [];
    bench.device.onChange(() => seen.push([bench.now, bench.bytes[6]]));
    bench.device.memory.onAccessChange?.(() => seen.push([bench.access, bench.bytes[6]]));
    bench.program(6, 0x1234);
    expect([bench.get(6) & ~DQ6, bench.toggling(6)]).toEqual([DQ7, DQ6]);
    expect(bench.device.steadyUntil(6)).toBe(0);
    expect(bench.busyAround(time)).toEqual(ENDS);
    expect(bench.get(6)).toBe(id > 0xff ? 0x1234 : 0x34);
    expect(bench.device.steadyUntil(6)).toBe(NEVER);
    expect(seen).toEqual([
      ['none', 0xff],
      ['read-only', 0x34],
      [time, 0x34],
    ]);
    expect(bench.codes).toEqual([]);
  });

  it('fails a 1 over a 0 with DQ5 at the time limit, and needs a reset', () => {
    const bench = make();
    bench.bytes[0] = 0x0f;
    bench.program(0, 0xf3);
    bench.advance(limit - 1);
    expect(bench.get(0) & (DQ7 | DQ5)).toBe(0);
    bench.advance(1);
    expect([bench.get(0) & (DQ7 | DQ5), bench.toggling(0)]).toEqual([DQ5, DQ6]);
    expect(bench.device.isBusy).toBe(false);
    bench.command(0xf0);
    expect([bench.read(0), bench.codes]).toEqual([0x03, ['flash-not-erased']]);
  });

  it('erases the whole chip in its typical time, and cannot suspend that', () => {
    const bench = make();
    bench.bytes.fill(0);
    bench.eraseChip();
    expect(bench.get(0) & (DQ7 | DQ3)).toBe(DQ3);
    bench.put(0, 0xb0);
    expect(bench.busyAround(chip * SECOND)).toEqual(ENDS);
    expect([bench.bytes.includes(0), bench.codes]).toEqual([false, ['flash-busy']]);
  });
});

describe('commands', () => {
  it.each([
    [{ type: 'am29f010' }, [0x1d555, 0xaaaa], true],
    [{ type: 'am29f010' }, [0x555, 0x2aa], true],
    [{ type: 'am29f010' }, [0x155, 0x2aa], false],
    [{ type: 'am29f010b' }, [0x555, 0x2aa], true],
    [{ type: 'am29f010b' }, [0x5555, 0x2aaa], true],
    [{ type: 'am29f040' }, [0x7fd55, 0x2aaa], true],
    [{ type: 'am29f040' }, [0x155, 0x2aa], false],
    [{ type: 'am29f040' }, [0x555, 0x6aa], false],
    [{ type: 'am29f400t', byteMode: true }, [0xaaaa, 0x5555], true],
    [{ type: 'am29f400t', byteMode: true }, [0xaaa, 0x554], false],
    [{ type: 'am29f400t' }, [0xaaaa, 0x5554], true],
  ] as const)('%o unlocks at %o: %s', (options, unlock, isUnlocked) => {
    const bench = new FlashBench(options, unlock);
    bench.command(0x90);
    expect(bench.read(0)).toBe(isUnlocked ? 1 : 0xff);
    expect(bench.codes).toEqual(isUnlocked ? [] : ['flash-stray-write']);
  });

  it('a stray write changes nothing, and its diagnostic names the unlock addresses', () => {
    const bench = f040();
    bench.write(0x80010, 0x42);
    expect(bench.read(0x10)).toBe(0xff);
    expect(bench.diagnostics[0].message).toMatch(/42h to offset 00010h of flash.*0555h.*02AAh/);
  });

  it('a command and a chip erase count only at the first unlock address', () => {
    const bench = f040();
    bench.command(0x90, 0x554);
    expect(bench.read(0)).toBe(0xff);
    bench.command(0x80);
    bench.command(0x10, 0x554);
    expect([bench.device.isBusy, bench.codes]).toEqual([false, ['flash-stray-write']]);
  });

  it('a wrong cycle ends the sequence', () => {
    const bench = f040();
    bench.write(0x555, 0xaa);
    bench.write(0x2aa, 0x54);
    bench.write(0x2aa, 0x55);
    bench.write(0x555, 0x90);
    expect(bench.read(0)).toBe(0xff);
  });

  it('a program ignores writes, a reset too', () => {
    const bench = f040();
    bench.program(0, 0xf0);
    bench.write(0, 0xf0);
    expect(bench.busyAround(7)).toEqual(ENDS);
    expect([bench.read(0), bench.codes]).toEqual([0xf0, ['flash-busy']]);
  });

  it('durations round up to whole clocks', () => {
    const bench = new FlashBench({ type: 'am29f040' }, [0x555, 0x2aa], false, 1_843_200);
    bench.program(0, 0);
    expect(bench.busyAround(13)).toEqual(ENDS);
  });

  it('a byte programmed in word mode has FFh beside it', () => {
    const bench = top();
    bench.command(0xa0);
    bench.write(1, 0x12);
    bench.advance(12);
    expect([bench.get(0), bench.read(1), bench.codes]).toEqual([0x12ff, 0x12, ['flash-half-word']]);
  });
});

describe('sector erase', () => {
  it.each([
    [0x04000, 0x08000, f010],
    [0x70000, 0x80000, f040],
    [0x70000, 0x78000, top],
    [0x7a000, 0x7c000, top],
    [0x7c000, 0x80000, top],
    [0x00000, 0x04000, bottom],
    [0x06000, 0x08000, narrow],
    [0x08000, 0x10000, bottom],
  ])('clears %d up to %d, a second after its window', (first, end, make) => {
    const bench = make();
    bench.bytes.fill(0);
    bench.eraseSector(end - 2);
    expect(bench.busyAround(50 + SECOND)).toEqual(ENDS);
    expect([bench.bytes.indexOf(0xff), bench.bytes.lastIndexOf(0xff)]).toEqual([first, end - 1]);
  });

  it('takes more sectors for 50 µs after each, until DQ3 rises', () => {
    const bench = f040();
    bench.bytes.fill(0);
    bench.eraseSector(0);
    bench.advance(49);
    bench.write(0x20000, 0x30);
    bench.advance(49);
    expect(bench.read(0) & (DQ7 | DQ3)).toBe(0);
    bench.advance(1);
    expect(bench.read(0) & (DQ7 | DQ3)).toBe(DQ3);
    bench.write(0x10000, 0x30);
    expect([bench.toggling(0), bench.toggling(0x10000)]).toEqual([DQ6 | DQ2, DQ6]);
    expect(bench.busyAround(2 * SECOND)).toEqual(ENDS);
    expect([0, 0x10000, 0x20000].map((at) => bench.read(at))).toEqual([0xff, 0, 0xff]);
    expect(bench.codes).toEqual(['flash-busy']);
  });

  it('is cancelled by another write in its window', () => {
    const bench = f040();
    bench.eraseSector(0);
    bench.write(0, 0xf0);
    expect([bench.device.isBusy, bench.access]).toEqual([false, 'read-only']);
    expect(bench.codes).toEqual(['flash-aborted']);
  });

  it('suspends in 20 µs, lets other sectors be used, and resumes with the time left', () => {
    const bench = f040();
    bench.eraseSector(0);
    bench.advance(50 + 1000);
    bench.write(0, 0xb0);
    expect(bench.busyAround(20)).toEqual(ENDS);
    expect([bench.read(0) & DQ7, bench.toggling(0), bench.access]).toEqual([DQ7, DQ2, 'none']);
    bench.program(0x10000, 0x5a);
    bench.advance(7);
    expect(bench.read(0x10000)).toBe(0x5a);
    bench.command(0x90);
    expect([bench.read(1), bench.toggling(1)]).toEqual([0xa4, 0]);
    bench.write(0, 0xf0);
    expect(bench.codes).toEqual([]);
    bench.program(0, 0);
    expect([bench.device.isBusy, bench.codes]).toEqual([false, ['flash-busy']]);
    bench.write(0, 0x30);
    expect(bench.busyAround(SECOND - 1020)).toEqual(ENDS);
  });

  it('ignores a resume that comes before the suspension has taken effect, and reports it', () => {
    const bench = f040();
    bench.eraseSector(0);
    bench.advance(50);
    bench.write(0, 0xb0);
    bench.write(0, 0x30);
    bench.advance(20);
    expect([bench.toggling(0), bench.codes]).toEqual([DQ2, ['flash-busy']]);
  });

  it('ignores further resumes, and may be suspended again', () => {
    const bench = f040();
    bench.eraseSector(0);
    for (const command of [0xb0, 0x30, 0x30, 0xb0]) bench.write(0, command);
    expect(bench.busyAround(20)).toEqual(ENDS);
    bench.write(0, 0x30);
    expect([...bench.busyAround(SECOND - 20), bench.codes]).toEqual([...ENDS, []]);
  });

  it('is still suspended after the reset of a failed program', () => {
    const bench = f040();
    bench.bytes[0x10000] = 0;
    bench.eraseSector(0);
    bench.write(0, 0xb0);
    bench.program(0x10000, 1);
    bench.advance(300);
    expect([bench.read(0x10000) & DQ5, bench.toggling(0x10000)]).toEqual([DQ5, DQ6]);
    bench.write(0, 0xf0);
    expect([bench.read(0x10000), bench.read(0) & DQ7, bench.toggling(0)]).toEqual([0, DQ7, DQ2]);
  });

  it('takes no longer than a chip erase', () => {
    const bench = f010();
    bench.eraseSector(0);
    bench.write(0x4000, 0x30);
    expect(bench.busyAround(50 + SECOND)).toEqual(ENDS);
  });

  it('ends as usual if a suspend comes in its last 20 µs', () => {
    const bench = f040();
    bench.bytes[0] = 0;
    bench.eraseSector(0);
    bench.advance(50 + SECOND - 10);
    bench.write(0, 0xb0);
    expect([...bench.busyAround(10), bench.read(0)]).toEqual([...ENDS, 0xff]);
  });

  it('lets no other erase begin while it is suspended', () => {
    const bench = f040();
    bench.eraseSector(0);
    bench.write(0, 0xb0);
    bench.eraseChip();
    expect([bench.device.isBusy, bench.codes]).toEqual([false, ['flash-stray-write']]);
  });

  it('suspends at once in its window', () => {
    const bench = f040();
    bench.eraseSector(0);
    bench.write(0, 0xb0);
    expect(bench.device.isBusy).toBe(false);
    bench.write(0, 0x30);
    expect(bench.busyAround(SECOND)).toEqual(ENDS);
  });

  it('has neither suspend nor DQ2 on the Am29F010', () => {
    const bench = f010();
    bench.eraseSector(0);
    bench.advance(50);
    bench.write(0, 0xb0);
    bench.advance(20);
    expect([bench.toggling(0), bench.codes]).toEqual([DQ6, ['flash-busy']]);
  });
});

describe('pins', () => {
  it('RY/BY is low for the length of an operation', () => {
    const bench = top();
    const changes = bench.record('RY/BY');
    bench.program(0, 0);
    bench.advance(100);
    expect(changes).toEqual([
      { time: 0, level: 'low' },
      { time: 12, level: 'floating' },
    ]);
    expect(f040().device.pins).toEqual({});
  });

  it('a pulse on RESET ends autoselect at once, but an operation only after 20 µs', () => {
    const bench = top();
    const pulse = () => {
      bench.setPin('RESET', 'low');
      bench.setPin('RESET', 'high');
    };
    bench.bytes.fill(0);
    bench.command(0x90);
    pulse();
    expect([bench.get(0), bench.level('RY/BY')]).toEqual([0, 'floating']);
    bench.eraseChip();
    pulse();
    bench.advance(19);
    expect(bench.get(0)).toBe(0xffff);
    bench.advance(1);
    expect(bench.get(0)).toBe(0);
  });

  it('a command is ignored, with a diagnostic, until 20 µs after RESET cut an operation', () => {
    const bench = top();
    bench.eraseChip();
    bench.setPin('RESET', 'low');
    bench.setPin('RESET', 'high');
    bench.advance(19);
    bench.command(0x90);
    bench.advance(1);
    expect([bench.get(0), bench.codes]).toEqual([0xffff, ['flash-aborted', 'flash-busy']]);
  });

  it("a low RESET survives the machine's reset, and a restore", () => {
    const [bench, twin] = [top(), top()];
    bench.setPin('RESET', 'low');
    bench.device.reset();
    twin.device.restore(bench.device.save());
    expect([bench.access, twin.access]).toEqual(['none', 'none']);
  });

  it('RESET ends an operation in 20 µs, and keeps the chip off the bus while low', () => {
    const bench = top();
    bench.bytes.fill(0);
    bench.eraseChip();
    bench.setPin('RESET', 'low');
    bench.advance(19);
    expect(bench.level('RY/BY')).toBe('low');
    bench.advance(1);
    bench.command(0x90);
    expect([bench.level('RY/BY'), bench.get(0), bench.access]).toEqual([
      'floating',
      0xffff,
      'none',
    ]);
    bench.setPin('RESET', 'high');
    expect([bench.get(0), bench.access]).toEqual([0, 'read-only']);
    expect(bench.codes).toEqual(['flash-aborted', 'flash-busy']);
  });
});

describe('a pair', () => {
  it('returns a word from both chips', () => {
    const bench = pair();
    bench.command(0x90);
    expect([bench.device.size, bench.get(0), bench.get(2)]).toEqual([0x100000, 0x0101, 0xa4a4]);
    bench.program(4, 0x1234);
    expect(bench.toggling(4)).toBe(0x4040);
    bench.advance(7);
    expect([...bench.bytes.subarray(3, 7)]).toEqual([0xff, 0x34, 0x12, 0xff]);
  });

  it('erases one chip while the other is read', () => {
    const bench = new FlashBench({ type: 'am29f040', pair: true }, [0xaab, 0x555]);
    bench.bytes.fill(0x11);
    bench.eraseSector(1);
    expect([bench.read(0), bench.toggling(1), bench.access]).toEqual([0x11, DQ6 | DQ2, 'none']);
    bench.advance(50 + SECOND);
    expect([...bench.bytes.subarray(0x1fffe, 0x20002)]).toEqual([0x11, 0xff, 0x11, 0x11]);
  });
});

describe('state', () => {
  it('a restore carries on an operation', () => {
    const [bench, twin] = [pair(), pair()];
    bench.program(0, 0x1234);
    const saved = bench.device.save();
    bench.advance(7);
    twin.device.restore(saved);
    expect([twin.access, ...twin.busyAround(7), twin.get(0)]).toEqual(['none', ...ENDS, 0x1234]);
    expect(() => twin.device.restore({ ...saved, chips: [] })).toThrow(StateError);
  });

  it('a restore changes the bytes only while nothing may read them directly', () => {
    const bench = f040();
    const saved = bench.device.save();
    const seen: unknown[] = [];
    bench.bytes[0] = 0x11;
    bench.device.memory.onAccessChange?.(() => seen.push(bench.access, bench.bytes[0]));
    bench.device.restore(saved);
    expect(seen).toEqual(['none', 0x11, 'read-only', 0xff]);
  });

  it('a reset drops an operation and keeps the contents', () => {
    const bench = f040();
    bench.bytes[0] = 0x11;
    bench.eraseChip();
    bench.device.reset();
    bench.advance(8 * SECOND);
    expect([bench.read(0), bench.access]).toEqual([0x11, 'read-only']);
  });

  it.each([
    [
      { type: 'am29f080' },
      'type is am29f010, am29f010b, am29f040, am29f400t or am29f400b, not "am29f080"',
    ],
    [{ type: 'am29f040', pair: 'no' }, 'pair is true or false, not "no"'],
    [{ type: 'am29f400t', byteMode: 1 }, 'byteMode is true or false, not 1'],
  ])('%j is refused', (options, message) => {
    const make = () => new Flash({ clock: new Scheduler() }, options as FlashOptions);
    expect(make).toThrow(new RangeError(`flash: ${message}`));
  });
});
