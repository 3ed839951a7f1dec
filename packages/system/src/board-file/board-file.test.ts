import { readFileSync } from 'node:fs';
import { Led, Sram } from '@am186/parts';
import { describe, expect, it, vi } from 'vitest';
import { BOARDS, Machine } from '../index.js';
import { decodeSnapshot, encodeSnapshot } from '../snapshot/file.js';
import { EXAMPLE, examples, machineOf, PAGE, refusalOf } from './board-file.fixture.js';
import { jsonSchema } from './description.js';
import { boardOfSnapshot, readBoardFile } from './index.js';
import { PART_TYPES } from './part-types.js';

type Context = ConstructorParameters<typeof Sram>[0];
const exporting = (value: unknown) => ({ loadModule: async () => ({ default: value }) });
const ownRam = exporting((context: Context) => new Sram(context, { size: 1 }));

describe('the fields', () => {
  it('give the chip, the crystal, the parts and their pins', async () => {
    const machine = await machineOf(EXAMPLE);
    const { chip, boardClock } = machine.save();
    expect([chip, boardClock.hertz]).toEqual(['am188er', 8 * 10e6]);
    expect(machine.device('ram')).toMatchObject({ size: 0x20000 });
    machine.writeMemory(0x47fff, [0x5a]);
    expect(machine.device('boot').peek(0x7fff)).toBe(0x5a);
    for (const level of ['high', 'low'] as const) {
      machine.setPin('PIO14', level);
      expect(machine.device('status').pins.ANODE.level).toBe(level);
    }
  });

  it('are overridden by a chip that is passed to the machine', async () => {
    const board = await readBoardFile(EXAMPLE);
    expect(new Machine({ board, chip: 'am186er' }).save().chip).toBe('am186er');
  });

  it.each([
    ['', 40_000],
    ['straps: { clksel2: low }', 10_000],
    ['straps: { CLKSEL1: LOW }', 5000],
  ])('strap the clock: with %j, 1 ms is %i clocks', async (straps, clocks) => {
    const machine = await machineOf(`crystal: 10MHz\nparts: {}\n${straps}`);
    const { boardClock, processorClock } = machine.save();
    expect(boardClock.hertz / processorClock.divisor / 1000).toBe(clocks);
  });

  it('set RESCON, and tie ready high by default', async () => {
    const machine = await machineOf('rescon: 0A5C3h\nparts: {}');
    expect([machine.register('RESCON'), machine.pin('ARDY').level]).toEqual([
      0xa5c3,
      'pulled-high',
    ]);
    expect((await machineOf('ready: low\nparts: {}')).pin('ARDY').level).toBe('pulled-low');
  });

  it('wire and pull the pins of the chip and of parts', async () => {
    const machine = await machineOf(`
      parts: { a: { type: led, pins: { anode: B.anode } }, b: { type: led } }
      wires: [[b.anode, int0, INT1]]
      pulls: { a.anode: high, nmi: low }`);
    expect(['INT0', 'INT1', 'NMI'].map((name) => machine.pin(name).level)).toEqual([
      'pulled-high',
      'pulled-high',
      'pulled-low',
    ]);
  });

  it('place a part in I/O space, on a lane, with its own fields', async () => {
    const { bus } = await machineOf(`parts:
      s: { type: stub, at: 300, space: IO, lane: high, size: 32, answers: { 10: 55h }, otherwise: 7 }`);
    const at = (port: number) => bus.peekByte('io', port);
    expect([at(0x321), at(0x301), at(0x300)]).toEqual([0x55, 7, 0xff]);
  });

  it.each(Object.keys(new Machine().save().units))('let a part be named %s', async (name) => {
    const machine = await machineOf(`parts: { ${name}: { type: sram, size: 16, at: 40000 } }`);
    machine.writeMemory(0x40001, [0x5a]);
    const snapshot = decodeSnapshot(encodeSnapshot(machine.save()));
    const copy = Machine.restore(snapshot, { board: boardOfSnapshot(snapshot) });
    expect(copy.device(name).peek(1)).toBe(0x5a);
    expect(copy.device(`chip.${name}`).save()).toEqual(new Machine().device(name).save());
  });

  it('name a register by its part, or by its unit in the chip', async () => {
    const machine = await machineOf('parts: { uart: { type: uart16550, select: PCS1 } }');
    expect([machine.register('uart.LSR'), machine.register('chip.uart.SPCT')]).toEqual([0x60, 0]);
  });

  // In byte mode the device code is at offset 2, and the commands go to AAAh and 555h.
  it.each([
    ['am188er', 0x23],
    ['80c188', 0x23],
    ['am186er', 0xff],
  ])('put an Am29F400 in byte mode on an 8-bit bus only: %s', async (chip, code) => {
    const machine = await machineOf(
      `chip: ${chip}\nparts: { f: { type: am29f400t, select: UCS } }`,
    );
    const flash = machine.device('f');
    flash.write(0xaaa, 0xaa);
    flash.write(0x555, 0x55);
    flash.write(0xaaa, 0x90);
    expect(flash.peek(2) & 0xff).toBe(code);
  });

  it.each([
    'a: { type: rom, size: 1K, at: 0 }, b: { type: rom, size: 1K, at: 400 }',
    'a: { type: rom, size: 1K, at: 0 }, b: { type: 82c59a, at: 0, space: io }',
    'a: { type: rom, size: 1K, at: 0, lane: low }, b: { type: rom, size: 1K, at: 0, lane: high }',
    'a: { type: rom, size: 1K, select: UCS }, b: { type: stub, size: 1K, select: UCS }',
  ])('let parts lie side by side, or a stub overlap another part: %s', async (parts) => {
    expect(await refusalOf(`parts: { ${parts} }`)).toBeUndefined();
  });

  it.each(PART_TYPES.flatMap(({ names, isOnBus }) => names.map((name) => ({ name, isOnBus }))))(
    'make a $name, which the page lists',
    async ({ name, isOnBus }) => {
      const size = ['sram', 'psram', 'rom', 'stub'].includes(name) ? 'size: 1K,' : '';
      const entry = `{ ${size} type: ${name.toUpperCase()}, ${isOnBus ? 'select: mcs0' : ''} }`;
      const snapshot = (await machineOf(`parts: { it: ${entry} }`)).save();
      expect(snapshot.parts).toHaveProperty('it');
      expect(PAGE).toContain(`\`${name}\``);
    },
  );
});

describe('a module', () => {
  const text = 'parts:\n  own: { module: ./own.js, at: 0, options: { Size: 0x10, on: true } }';

  it('gets a context and its options as YAML reads them', async () => {
    const make = vi.fn((context, { Size }) => new Sram(context, { size: Size }));
    const loadModule = vi.fn(async () => ({ default: make }));
    const machine = await machineOf(text, { loadModule });
    expect(loadModule.mock.calls).toEqual([['./own.js']]);
    expect(make.mock.calls[0][1]).toEqual({ Size: 16, on: true });
    expect(machine.device('own')).toMatchObject({ size: 16 });
  });

  it('may export a class', async () => {
    const machine = await machineOf('parts: { own: { module: led.js } }', exporting(Led));
    expect(machine.device('own')).toBeInstanceOf(Led);
  });

  it('is not loaded for a file with a mistake', async () => {
    const loadModule = vi.fn();
    expect(await refusalOf(`${text}\ncrystal: fast`, { loadModule })).toContain('crystal');
    expect(loadModule).not.toHaveBeenCalled();
  });

  it.each([
    [{}, 'gave no loader'],
    [{ loadModule: () => Promise.reject(new Error('gone\nfor good')) }, 'cannot be loaded: gone'],
    [exporting(5), 'needs a default export'],
    [exporting(() => {}), 'must return the part'],
    [exporting(() => ({})), 'no method "reset"'],
    [exporting((context: Context) => new Led({ ...context, name: 'x' })), 'must be context.name'],
    [exporting(Led), 'has no "size"'],
  ])('is refused at its line: %#', async (options, cause) => {
    expect(await refusalOf(text, options)).toMatch(new RegExp(`^b.yaml:2: .*${cause}.*$`));
  });
});

describe('a snapshot', () => {
  it.each(examples('yaml').slice(0, 3))('holds the board: %#', async (text) => {
    const file = encodeSnapshot((await machineOf(text)).save());
    const snapshot = decodeSnapshot(file);
    const copy = Machine.restore(snapshot, { board: boardOfSnapshot(snapshot) });
    expect(encodeSnapshot(copy.save())).toEqual(file);
    expect(() => Machine.restore(snapshot)).toThrow('pass boardOfSnapshot(snapshot)');
  });

  it('of a built-in board holds none', () => {
    expect(boardOfSnapshot(new Machine().save())).toBeUndefined();
  });

  it('is matched by the hardware, not by the names of files', async () => {
    const kept = EXAMPLE.replace('select: UCS', 'select: UCS, persist: f.bin');
    const snapshot = (await machineOf(kept)).save();
    const same = await machineOf(EXAMPLE, { name: 'other.yaml' });
    expect(() => same.restore(snapshot)).not.toThrow();
    const rewired = await machineOf(EXAMPLE.replace('INT0', 'INT1'));
    expect(() => rewired.restore(snapshot)).toThrow('"b.yaml" differs');
  });

  it.each(['{ module: named, at: 0 }', '{ type: 24c02, persist: named }'])(
    'gives no board that names a file: %s',
    async (entry) => {
      const snapshot = (await machineOf(`parts: { a: ${entry} }`, ownRam)).save();
      expect(() => boardOfSnapshot(snapshot)).toThrow(
        'names named, and a snapshot loads no module',
      );
      const unlisted = { name: 'b', hardware: `parts: { a: ${entry} }` };
      expect(() => boardOfSnapshot({ ...snapshot, board: unlisted })).toThrow('names named');
    },
  );
});

describe('what is shipped', () => {
  it.each([...examples('yaml'), ...examples('json')])('example %# is a board', async (text) => {
    expect(await refusalOf(text, ownRam)).toBeUndefined();
  });

  it('the page has a row for each built-in board', () => {
    for (const { name } of BOARDS) expect(PAGE).toContain(`\n| \`${name}\` |`);
  });

  it("the page's mistake is the real message", async () => {
    const message = await refusalOf(EXAMPLE.replace('INT0', 'ITN0'), { name: 'myboard.yaml' });
    expect(examples('text')).toEqual([`am186: ${message}\n`]);
  });

  it('the JSON Schema is current; `npm run schema` in this package writes it', () => {
    const shipped = readFileSync(new URL('../../board.schema.json', import.meta.url), 'utf8');
    expect(JSON.parse(shipped)).toEqual(jsonSchema());
  });
});
