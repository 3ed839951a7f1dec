import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Rig, type RigOptions } from './index.js';
import { board } from './rig.fixture.js';

const file = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url));
const rom = (name: string, options?: RigOptions) =>
  new Rig(options).load(file(`packages/system/firmware/${name}.bin`));
const echo = () => new Rig().load(file('tools/cli/firmware/echo.bin'));

function turnstile(options?: RigOptions): Rig {
  return new Rig(options)
    .load(file('docs/examples/turnstile.bin'))
    .loadSymbols(file('docs/examples/turnstile.map'), { loadSegment: 0xffe0 });
}

/** Writes to its ROM, and spins. */
const CARELESS = Uint8Array.of(0x2e, 0xa2, 0, 0, 0xeb, 0xfe, ...Array(10).fill(0xff));

describe('waiting for output', () => {
  it('stops at the match, and consumes it', () => {
    const rig = rom('hello');
    rig.waitFor('one');
    expect(rig.output).toBe('one');
    expect(rig.waitFor('one')).toMatchObject({ index: 5, input: ' two one' });
    expect(() => rig.waitFor('one')).toThrow('the firmware halted');
  });

  it.for([
    [
      'am186es',
      [
        [0x78, 0xff3f],
        [0x88, 22],
        [0x80, 0x61],
        [0x84, 0x21],
      ],
      'PIO22',
    ],
    [
      '80c188eb',
      [
        [0x60, 0x802a],
        [0x64, 0x01],
        [0x6a, 0x21],
      ],
      'TXD0',
    ],
  ] as const)('works on the %s, whose serial ports are its own', ([chip, writes, txd]) => {
    // mov dx, FF00h + OFFSET; mov ax, VALUE; out dx, ax
    const code = writes.flatMap(([at, value]) => [0xba, at, 0xff, 0xb8, value, value >> 8, 0xef]);
    const image = new Uint8Array(256).fill(0xf4);
    image.set(code);
    image.set([0xea, 0, 0, 0xf0, 0xff], 240);
    const rig = new Rig({ chip }).load(image);
    rig.waitForPin(txd, 'low');
    expect(rig.fork().waitFor('!')).toMatchObject({ index: 0 });
  });

  it('finds what is already printed without running', () => {
    const rig = turnstile();
    rig.runFor('10ms');
    const { clocks } = rig.machine;
    expect(rig.waitFor(/(?<word>\w+)\r\n/).groups).toEqual({ word: 'ready' });
    expect(rig.machine.clocks).toBe(clocks);
  });

  it("takes text literally, and ignores a pattern's own position", () => {
    const rig = echo();
    rig.send('aXb a.b[(\\ 1 2 ');
    expect(rig.waitFor('a.b[(\\').index).toBe(4);
    const pattern = Object.assign(/(\d) /gy, { lastIndex: 9 });
    expect([rig.waitFor(pattern)[1], rig.waitFor(pattern)[1]]).toEqual(['1', '2']);
    expect(pattern.lastIndex).toBe(9);
  });

  it('anchors ^ where the last match ended, however much is printed', () => {
    const rig = echo();
    rig.send(`a${'b'.repeat(10_000)}c!`);
    expect(rig.waitFor(/^b|c/).index).toBe(10_001);
    expect(rig.output.at(-1)).toBe('c');
  });

  it('finds a match of any length', () => {
    const rig = echo();
    rig.send(`<${'.'.repeat(10_000)}>`);
    expect(rig.waitFor(/<.*>/, { within: '1s' })[0]).toHaveLength(10_002);
  });

  it('reads UTF-8, across a fork in the middle of a character', () => {
    const rig = echo();
    rig.send(Uint8Array.of(0x35, 0xe2, 0x82));
    rig.runFor('1ms');
    const fork = rig.fork();
    fork.send(Uint8Array.of(0xac));
    expect(fork.waitFor('5€').index).toBe(0);
  });
});

describe('time', () => {
  it.each<[RigOptions, RigOptions | undefined, number]>([
    [{}, undefined, 5],
    [{ within: '20ms' }, undefined, 0.02],
    [{ within: '20ms' }, { within: '4000clk' }, 0.0001],
  ])('with %o and %o a wait fails after %d s', (options, wait, seconds) => {
    const rig = turnstile(options).fork();
    expect(() => rig.waitFor('never', wait)).toThrow('the time ran out');
    expect(rig.machine.seconds).toBeCloseTo(seconds, 5);
  });

  it('runs for a span, and until a moment that is not yet past', () => {
    const rig = turnstile();
    const after = (run: () => void) => [run(), Math.round(rig.machine.seconds * 1000)][1];
    expect(after(() => rig.runFor('2ms'))).toBe(2);
    expect(after(() => rig.runUntil('5ms'))).toBe(5);
    expect(after(() => rig.runFor('40000clk'))).toBe(6);
    expect(after(() => rig.runUntil('400000clk'))).toBe(10);
    expect(after(() => rig.runUntil('1ms'))).toBe(10);
  });
});

describe('pins and memory', () => {
  it('takes a pulled pin for its level, at once', () => {
    const rig = turnstile();
    rig.setPin('PIO1', 'pulled-low');
    expect([rig.waitForPin('PIO1', 'low'), rig.machine.clocks]).toEqual([0, 0]);
  });

  it('times a bit on TXD', () => {
    const rig = turnstile();
    rig.waitForPin('TXD', 'low');
    // "r" begins with a start bit and a zero, at 40 MHz / 32 / 11.
    expect(rig.waitForPin('TXD', 'high')).toBeCloseTo((2 * 32 * 11) / 40e6, 5);
  });

  it('reads and writes by symbol or by address', () => {
    const rig = turnstile();
    rig.waitFor('ready');
    rig.write('credit', [7, 1]);
    expect([rig.addressOf('credit'), rig.addressOf('start')]).toEqual([0x500, 0xffe00]);
    expect([rig.readByte('credit'), rig.readWord(0x500)]).toEqual([7, 0x107]);
    expect(String.fromCharCode(...rig.read('ready', 5))).toBe('ready');
  });
});

describe('a failure', () => {
  it('says what was awaited, how long, what was printed and where the processor is', () => {
    const rig = turnstile();
    rig.waitFor('ready\r\n');
    rig.send('O?');
    expect(() => rig.waitFor(/credit 1/, { within: '10ms' })).toThrow(
      new RegExp(
        [
          '^Waited for /credit 1/, but the time ran out.',
          'Ran +10 ms \\(4000\\d\\d clocks\\), to 10\\.\\d+ ms',
          'Consumed +"ready\\\\r\\\\n"',
          'Printed +"no credit\\\\r\\\\n"',
          '"credit 0\\\\r\\\\n"',
          'CPU +at FFE0:\\w{4} \\(get_char\\.wait(\\+\\w+)?\\): (mov|in|test|jz) .*, with interrupts on',
          'Doing +polling SPSTS for RDR, at FFE0:\\w{4} \\(get_char\\.wait\\+3h\\)',
          'no console input is waiting',
          'Call stack +#0 +FFE0:\\w{4} .get_char\\.wait.*',
          '#1 +FFE0:\\w{4} .serve.',
          'Diagnostics +none$',
        ].join('\n +'),
      ),
    );
  });

  it('comes at once when the firmware has halted with interrupts off', () => {
    const rig = rom('hello');
    expect(() => rig.waitForPin('PIO0', 'low')).toThrow(
      /PIO0 to be low \(it is pulled-high\), but the firmware halted.*halted before FFF0/s,
    );
    expect(rig.machine.seconds).toBeLessThan(0.002);
  });

  it('lists the diagnostics and the input that was never taken', () => {
    const rig = new Rig({ within: '1ms' }).load(CARELESS);
    rig.send('abc');
    expect(() => rig.waitForHalt()).toThrow(/nothing\n +Input +3 of.*\[write-to-rom\]$/s);
  });

  it('shows only the end of a long output', () => {
    const rig = echo();
    rig.send('line\n'.repeat(100));
    expect(() => rig.waitFor('x', { within: '100ms' })).toThrow('(440 characters, and then)');
  });

  it.each<[string, (rig: Rig) => unknown]>([
    ['"10" needs a unit', (rig) => rig.runFor(10 as never)],
    ['"soon" is not a limit', () => new Rig({ within: 'soon' as never })],
    ["{ within: '10ms' }", (rig) => rig.waitFor('x', '1s' as never)],
    ['takes text or a RegExp', (rig) => rig.waitFor(undefined as never)],
    ['"true" is not a level', (rig) => rig.waitForPin('PIO0', true as never)],
    ['no pin named "PIO32"', (rig) => rig.waitForPin('PIO32', 'high')],
    ['no symbol "coin"; try on_coin', (rig) => rig.readWord('coin')],
    ['call loadSymbols first', () => new Rig().readWord('credit')],
    ['only a program takes args', (rig) => rig.load(CARELESS, { args: 'x' })],
  ])('of a wrong call says %s', (cause, call) => {
    expect(() => call(turnstile())).toThrow(cause);
  });
});

describe('a fork', () => {
  it('has the board, the symbols and the unread output, and shares no state', async () => {
    const small = await board(`
      parts:
        rom: { type: rom, size: 1K, select: UCS }
        small: { type: sram, size: 32K, select: LCS }`);
    const rig = turnstile({ chip: 'am188er', board: small });
    rig.waitFor('re');
    rig.runFor('1ms');
    const fork = rig.fork();
    expect(fork.machine.save()).toEqual(rig.machine.save());
    fork.write('credit', [3]);
    for (const each of [fork, rig]) each.send('?');
    expect(fork.waitFor(/^ady\r\ncredit (\d)/)[1]).toBe('3');
    expect(rig.waitFor(/^ady\r\ncredit (\d)/)[1]).toBe('0');
  });

  it('of a rig that began from a snapshot goes on from the present', () => {
    const rig = new Rig({ snapshot: turnstile({ chip: 'am188er' }).machine.save() });
    rig.waitFor('ready');
    expect(rig.fork().machine.clocks).toBe(rig.machine.clocks);
  });

  it('keeps the diagnostics so far, and the silences', () => {
    const codes = (options: RigOptions) => {
      const rig = new Rig(options).load(CARELESS);
      rig.runFor('1ms');
      const fork = rig.fork();
      const inherited = fork.diagnostics.length;
      fork.machine.reset();
      fork.runFor('1ms');
      return [inherited, ...fork.diagnostics.map(({ code }) => code)];
    };
    expect(codes({})).toEqual([1, 'write-to-rom']);
    expect(codes({ silence: [{ code: 'write-to-rom' }] })).toEqual([0]);
  });
});
