import {
  Device,
  type DeviceContext,
  type DeviceState,
  diagnosticRule,
  StateError,
} from '@am186/device';
import { describe, expect, it, vi } from 'vitest';
import { CHIPS, Machine, MachineError, type Snapshot } from '../index.js';
import { boardWith, firmware, HLT, intelHex, inw, KB, loaded, rom } from '../machine.fixture.js';
import { busy, digest, SMALL, TYPED } from './snapshot.fixture.js';

class Talker extends Device {
  readonly pins = {};
  readonly #log: DeviceContext['log'];

  constructor(context: DeviceContext) {
    super(context, { name: 'talker', version: 1, registers: [], state: {} });
    this.#log = context.log;
  }

  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.#log?.report(
      diagnosticRule({ code: 'talk', kind: 'firmware', hint: 'None.' }),
      'half restored',
    );
  }
}

describe('a restored machine', () => {
  it('needs nothing but the snapshot for a built-in chip and board', () => {
    const first = loaded(firmware('slow-echo'), { chip: 'am188er' });
    first.console.send('hello');
    first.console.send(', world');
    first.run({ until: 'hel' });
    const second = Machine.restore(structuredClone(first.save()));
    expect([second.clocks, second.seconds]).toEqual([first.clocks, first.seconds]);
    second.run({ until: 'world', seconds: 1 });
    expect(second.console.text).toBe('lo, world');
  });

  it('goes on from the middle of a REP', () => {
    // mov cx, 1000; rep lodsb
    const first = loaded(rom(0xb9, 0xe8, 0x03, 0xf3, 0x2e, 0xac, HLT));
    first.run({ clocks: 2000 });
    expect(first.cpu.regs.cx).toSatisfy((left: number) => left > 0 && left < 1000);
    const second = Machine.restore(first.save());
    expect([first.run(), second.run(), second.cpu.regs.si]).toEqual(['halted', 'halted', 1000]);
    expect(second.clocks).toBe(first.clocks);
  });

  it('shares nothing with the snapshot, which can be used again', () => {
    const machine = busy(3000);
    const snapshot = machine.save();
    const saved = digest(snapshot);
    for (let round = 0; round < 2; round++) {
      machine.run({ clocks: 3000 });
      machine.restore(snapshot);
      expect(digest(machine.save())).toEqual(saved);
    }
    snapshot.consoleInput.fill(0);
    expect(digest(machine.save())).toEqual(saved);
  });

  it('has the pins that were set, and no others, and calls no listener', () => {
    const first = new Machine();
    first.setPin('PIO0', 'low');
    first.setPin('NMI', 'high');
    const second = new Machine();
    second.setPin('PIO1', 'low');
    const listener = vi.fn();
    second.pin('PIO0').onChange(listener);
    second.restore(first.save());
    const levels = ['PIO0', 'PIO1', 'NMI'].map((name) => second.pin(name).level);
    expect(levels).toEqual(['low', first.pin('PIO1').level, 'high']);
    expect(listener).not.toHaveBeenCalled();
  });

  it('uses a start record if it had not started, and only then', () => {
    const first = new Machine();
    // inc ax; hlt
    first.load(intelHex([0, 0x500, [0x40, HLT]], [3, 0, [0, 0x50, 0, 0]]));
    const second = Machine.restore(first.save());
    expect([second.run(), second.cpu.regs.cs, second.cpu.regs.ax]).toEqual(['halted', 0x50, 1]);
    expect([first.save().isStarted, second.save().isStarted]).toEqual([false, true]);
    first.restore(second.save());
    expect(first.save().isStarted).toBe(true);
  });

  it('forgets the start record and the images that it had before', () => {
    const machine = new Machine();
    const blank = machine.save();
    machine.load(intelHex([0, 0x500, [HLT]], [3, 0, [0, 0x50, 0, 0]]));
    machine.restore(blank);
    expect(() => machine.run({ clocks: 100 })).toThrow(/is blank.* where else to begin$/);
  });

  it('is on the same chip and board in a fork, even a board of your own', () => {
    const machine = busy(3000, 'am188er');
    expect(digest(machine.fork().save())).toEqual(digest(machine.save()));
  });

  it('reports nothing that a device says while it is being restored', () => {
    const board = boardWith(KB, KB, (board) => board.add(new Talker(board.context('talker'))));
    const machine = new Machine({ board });
    machine.restore(machine.save());
    expect(machine.diagnostics).toEqual([]);
  });

  it('keeps its own transcript and diagnostics, which a new machine lacks', () => {
    const echo = busy(0);
    const start = echo.save();
    echo.run({ until: TYPED });
    echo.restore(start);
    expect(echo.console.text).toBe(TYPED);

    const faulty = loaded(rom(inw(0x300), HLT));
    const before = faulty.save();
    faulty.run();
    expect(Machine.restore(faulty.save()).diagnostics).toEqual([]);
    faulty.restore(before);
    expect(faulty.diagnostics).toHaveLength(1);
  });

  it('needs a chip or a board of your own again', () => {
    const chip = { ...CHIPS[0], name: 'mine' };
    const snapshot = new Machine({ chip, board: SMALL }).save();
    expect(() => Machine.restore(snapshot)).toThrow(/chip "mine", which is not built in; pass/);
    expect(() => Machine.restore(snapshot, { chip })).toThrow(/board "test", which is not built/);
    expect(digest(Machine.restore(snapshot, { chip, board: SMALL }).save())).toEqual(
      digest(snapshot),
    );
  });
});

describe.each(['run', 'step'] as const)('during a %s', (how) => {
  it('saving and restoring are refused', () => {
    const machine = busy(0);
    const snapshot = machine.save();
    const errors = new Set<string>();
    machine.bus.observe(() => {
      const load = () => machine.load(Uint8Array.of(0x90), { address: 0 });
      for (const attempt of [() => machine.save(), () => machine.restore(snapshot), load]) {
        try {
          attempt();
        } catch (error) {
          errors.add((error as Error).message);
        }
      }
    });
    machine[how]({ clocks: 50 });
    expect([...errors]).toEqual([
      'stop the run before saving the machine',
      'stop the run before restoring the machine',
      'stop the run before loading the machine',
    ]);
  });
});

/** A part that refuses a state of the right shape, and reads an older one. */
class StrictPart extends Device<{ mood: string }> {
  readonly pins = {};
  constructor(context: DeviceContext) {
    super(context, { name: 'choosy', version: 2, registers: [], state: { mood: 'good' } });
  }
  override restore(saved: DeviceState): void {
    if (saved.mood === 'bad') throw new StateError('choosy: not in that mood');
    super.restore({ ...saved, version: 2 });
  }
}

describe('a refused snapshot changes nothing', () => {
  const good = busy(2000).save();
  const { uart, ...allButUart } = good.units;
  const withParts = (parts: object) => ({ parts: { ...good.parts, ...parts } });
  const withDevices = (devices: object) => ({ units: { ...good.units, ...devices } });

  it.each<[object, RegExp]>([
    [{ version: 2 }, /format version 2, and this release reads up to 1/],
    [{ version: '1' }, /no format version/],
    [{ chip: 'am188er' }, /chip "am188er", not "am186er"/],
    [{ chip: 186 }, /chip is not a name/],
    [{ board: { name: 'generic' } }, /board "generic", not "test"/],
    [{ board: 'test' }, /board is not a record/],
    [{ boardClock: { ...good.boardClock, hertz: 1e6 } }, /another crystal/],
    [{ boardClock: { ...good.boardClock, now: 0.5 } }, /boardClock.now is not a whole number/],
    [{ processorClock: { ...good.processorClock, divisor: 0 } }, /divisor is not/],
    [{ processorClock: { ...good.processorClock, sourceTime: 1e9 } }, /later than boardClock.now/],
    [{ units: allButUart }, /no state for the unit "uart"/],
    [withDevices({ com2: uart }), /unit "com2", which this machine lacks/],
    [withDevices({ uart: null }), /units.uart is not a record/],
    [withDevices({ uart: { ...uart, version: 99 } }), /uart: .* version 99/],
    [{ parts: undefined }, /parts is missing/],
    [{ parts: {} }, /no state for the part "rom"/],
    [withParts({ uart }), /part "uart", which this machine lacks/],
    [withParts({ ram: { version: 1, bytes: new Uint8Array(8) } }), /ram.bytes: .* 8 bytes/],
    [withDevices({ cpu: { ...good.units.cpu, instructions: 'many' } }), /cpu.instructions/],
    [{ consoleInput: 'text' }, /consoleInput is not a Uint8Array/],
    [{ drivenPins: { PIO99: 'low' } }, /pin "PIO99"/],
    [{ drivenPins: { PIO0: 'up' } }, /drivenPins.PIO0 is not a level/],
    [{ isStarted: undefined }, /isStarted is missing/],
    [{ startRecord: { cs: 0x10000, ip: 0 } }, /startRecord.cs is not a word/],
  ])('case %#', (change, cause) => {
    const callback = vi.fn();
    const board = boardWith(KB, 4 * KB, (board) => board.context('').clock.alarm(callback).set(10));
    const machine = loaded(firmware('workout'), { board });
    const before = digest(machine.save());
    const restore = () => machine.restore({ ...good, ...change } as Snapshot);
    expect(restore).toThrow(cause);
    expect(restore).toThrow(MachineError);
    expect(digest(machine.save())).toEqual(before);
    machine.run({ clocks: 20 });
    expect(callback).toHaveBeenCalledOnce();
  });

  it('even if a device refuses after others were restored', () => {
    const board = boardWith(KB, 4 * KB, (board) =>
      board.add(new StrictPart(board.context('choosy'))),
    );
    const [machine, twin] = [0, 1].map(() => loaded(firmware('workout'), { board }));
    const early = machine.save();
    const withChoosy = (change: object) => ({
      ...early,
      parts: { ...early.parts, choosy: { version: 2, ...early.parts?.choosy, ...change } },
    });
    for (const each of [machine, twin]) {
      each.console.send(TYPED);
      each.setPin('PIO5', 'high');
      each.run({ clocks: 3000 });
    }
    expect(() => machine.restore(withChoosy({ mood: 'bad' }))).toThrow(/not in that mood/);
    for (const each of [machine, twin]) each.run({ clocks: 3000 });
    expect(digest(machine.save())).toEqual(digest(twin.save()));
    expect(machine.console.text).toBe(twin.console.text);

    machine.restore(withChoosy({ version: 1 }));
    expect(digest(machine.save())).toEqual(digest(early));
  });
});
