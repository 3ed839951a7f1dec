import { readFileSync } from 'node:fs';
import { Machine, MachineError, type MachineOptions } from '@am186/system';
import { describe, expect, it } from 'vitest';
import { Rig } from '../index.js';
import { board, firmware } from '../rig.fixture.js';
import { MAX_SCRIPT_SIZE, Script } from './index.js';

const file = (path: string) => readFileSync(new URL(`../../../../${path}`, import.meta.url));

function loaded(path: string, options?: MachineOptions): Machine {
  return new Rig(options).load(file(path)).machine;
}

const turnstile = () => loaded('docs/examples/turnstile.bin');
const echo = () => loaded('tools/cli/firmware/echo.bin');

function play(machine: Machine, content: string | Uint8Array): Machine {
  new Script(machine, content, { name: 's.yaml' }).run();
  return machine;
}

const BUY_A_PASSAGE = `- wait: "ready\\r\\n"
- set: { pin: INT0, to: high }
- delay: 1ms
- set: { pin: INT0, to: low }
- send: O
- wait: { pin: PIO0, is: high, within: 1ms }
- wait: { pin: PIO0, is: low }
- send: "?"
- wait: credit 0
`;

const TWO_PORTS = `
  parts:
    rom: { type: rom, size: 1K, select: UCS }
    ram: { type: sram, size: 8K, select: LCS }
    pic: { type: 82c59a, select: PCS0, pins: { int: INT0, inta: INTA0 } }
    com: { type: uart16550, select: PCS1, pins: { irq: pic.ir4 } }
    lamp: { type: led }
  console: com`;

describe('steps', () => {
  it('run in order, and the last ends the run', () => {
    const machine = play(turnstile(), BUY_A_PASSAGE);
    expect(machine.console.text).toMatch(/credit 0$/);
    // The gate is open for 50 ms.
    expect(machine.seconds).toBeGreaterThan(0.05);
    expect(machine.seconds).toBeLessThan(0.06);
  });

  it('end at the same clock however the run is cut into slices', () => {
    const machine = turnstile();
    const script = new Script(machine, BUY_A_PASSAGE);
    expect(script.advance()).toBeUndefined();
    while (script.place !== undefined) {
      const { clocks = Infinity, ...limits } = script.limits;
      const result = machine.run({ ...limits, clocks: Math.min(clocks, 997) });
      expect(script.advance(result)).toBeUndefined();
    }
    expect(machine.clocks).toBe(play(turnstile(), BUY_A_PASSAGE).clocks);
  });

  it('each wait takes up the text where the last one ended', () => {
    play(echo(), '- send: abab\n- delay: 10ms\n- wait: ab\n- wait: ab');
    expect(() => play(echo(), '- send: ab\n- wait: ab\n- wait: ab')).toThrow('s.yaml:3: Waited');
  });

  it.each([
    ['"  a \\r"', '  a \r'],
    ['007', '007'],
    ['1.50', '1.50'],
    ['null', 'null'],
    ['a\\r', 'a\\r'],
    ['é', 'é'],
    ['|\n    a\n    b\n', 'a\nb\n'],
    ['[65, 0x42, 43h]', 'ABC'],
  ])('send %j types exactly %j', (written, typed) => {
    expect(play(echo(), `- send: ${written}\n- delay: 10ms`).console.text).toBe(typed);
  });

  it('time passes, and an NMI is taken, after a halt with interrupts off', () => {
    const pulse =
      '- delay: 10ms\n- set: { pin: NMI, to: 1 }\n- delay: 1ms\n- set: { pin: NMI, to: 0 }\n';
    const machine = play(loaded('packages/system/firmware/nmi.bin'), pulse.repeat(3));
    expect(machine.cpu.regs.bx).toBe(3);
    expect(machine.seconds).toBeCloseTo(0.033, 6);
  });

  it("reach a part's pins and what a serial part sends", async () => {
    const machine = new Machine({ board: await board(TWO_PORTS) });
    machine.load(firmware('pic-echo'));
    const steps = `
      - send: hi
      - wait: { pin: com.irq, is: high }
      - wait: { part: COM, shows: hi }
      - set: { pin: pic.ir1, to: low }`;
    play(machine, steps);
    expect(machine.fork().drivenPins).toEqual({ 'pic.IR1': 'low' });
  });
});

describe('a wait that fails', () => {
  it.each([
    ['- wait: x', 5],
    ['- wait: x\n  within: 2ms', 0.002],
    ['- wait: { text: x, within: 3 ms }', 0.003],
    ['- wait: { pin: NMI, is: high, within: 40000clk }', 0.001],
  ])('%j runs out after %d s, with its line and a report', (step, seconds) => {
    const machine = turnstile();
    expect(() => play(machine, `# A comment\n${step}`)).toThrow(
      /^s\.yaml:2: Waited for .* the time ran out\.\n.*Printed +"ready.*Doing +polling/s,
    );
    expect(machine.seconds).toBeCloseTo(seconds, 5);
  });

  it('points at a line end that was written outside double quotes', () => {
    const wait = '\n- wait: { text: "1\\r!", within: 10ms }';
    expect(() => play(echo(), `- send: 1\\r${wait}`)).toThrow(/Hint +line 1 .* double quotes$/);
    expect(() => play(echo(), `- send: "1\\r"${wait}`)).toThrow(/Diagnostics +none$/);
  });

  it('says so when the program ends with another status', () => {
    // far.exe.asm ends with status 5.
    const program = () => loaded('tools/cli/firmware/far.exe.bin');
    expect(play(program(), '- wait: { exit: 05h }').console.text).toBe('EXE ok\r\n');
    expect(() => play(program(), '- wait: { exit: 0 }')).toThrow(
      'end with status 0, but the program ended with status 5',
    );
  });
});

it.each([
  ['CR LF and a byte-order mark', '\ufeff- send: ok\r\n- wait: ok\r\n\x1a'],
  ['UTF-16', Buffer.from('\ufeff- send: ok\r\n- wait: ok\r\n', 'utf16le')],
  ['capitals', '- Send: ok\n- WAIT: { Text: ok, Within: 1 S }'],
  ['JSON with tabs', '[\n\t{"send": "ok"},\n\t{"wait": "ok"}\n]'],
])('a script with %s is read as any other', (_, content) => {
  expect(play(echo(), content).console.text).toBe('ok');
});

describe('a wrong step is refused by its line, before anything runs', () => {
  it.each([
    ['- wiat: x', 'there is no step named "wiat"; did you mean wait?'],
    ['- wait:x', 'with a space after the colon'],
    ['- wait:', '"wait" is empty'],
    ['- send: ""', '"send" is empty'],
    ['- send: { a: b }', '"send" is not text'],
    ['- send: [256]', 'not a number from 0 to 255'],
    ['- { send: a, wait: b }', 'a step does one thing'],
    ['- { send: a, within: 1s }', '"within" goes with wait'],
    ['- { within: 1s }', 'a step needs one of'],
    ['- delay: 10', 'needs a unit'],
    ['- set: NMI', 'write it as'],
    ['- set: { pin: NMI }', '"to" is missing'],
    ['- set: { pin: NMJ, to: high }', 'did you mean NMI?'],
    ['- set: { pin: rom.x, to: high }', 'there is no pin of rom named "x"'],
    ['- set: { pin: NMI, to: hihg }', 'did you mean high?'],
    ['- wait: { pin: PIO0, is: low, exit: 1 }', 'a wait is for one thing'],
    ['- wait: { pin: PIO0, is: low, withn: 1s }', 'did you mean within?'],
    ['- wait: { exit: 300 }', 'not a number from 0 to 255'],
    ['- wait: { part: lcd, shows: x }', 'there is no part named "lcd"'],
    ['- wait: { part: rom, shows: x }', 'shows no text'],
    ['- wait: a: b', 'not YAML'],
    ['- wait: Enter a number:', 'put text in quotes'],
    ['- wait: > ok', 'put text in quotes'],
    ['- send: ?', 'put text in quotes'],
    ['- send: *', 'put text in quotes'],
    ['- send: @1', 'put text in quotes'],
    ['- send: !', 'begins with punctuation'],
    ['- wait: "C:\\dos"', 'for a backslash'],
  ])('%s', (step, cause) => {
    const machine = echo();
    const read = () => play(machine, `- send: a\n${step}\n`);
    expect(read).toThrow(MachineError);
    expect(read).toThrow(/^s\.yaml:2: [^\n]*$/);
    expect(read).toThrow(cause);
    expect([machine.clocks, machine.console.waiting]).toEqual([0, 0]);
  });

  it.each(['', '[]', 'wait: x'])('%j is no list of steps', (content) => {
    expect(() => play(echo(), content)).toThrow('a script is a list of steps');
  });

  it.each(['send', 'wait'])('%s needs a console', (step) => {
    const machine = new Machine({ chip: '80c186' });
    expect(() => play(machine, `- ${step}: a`)).toThrow(
      's.yaml:1: this board has no serial console',
    );
  });

  it('a file past the limit is not parsed', () => {
    expect(() => play(echo(), '['.repeat(MAX_SCRIPT_SIZE + 1))).toThrow('over 256 KiB');
  });
});
