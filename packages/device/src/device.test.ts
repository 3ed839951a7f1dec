import { describe, expect, it } from 'vitest';
import { bit, Device, type Register, register, Scheduler, StateError } from './index.js';
import { OneShot } from './one-shot.fixture.js';
import { TestBench } from './testing/index.js';

describe('the hooks', () => {
  const R = register('R', { offset: 4, title: '', reset: 1, fields: { A: bit(0, '') } });

  class Spy extends Device {
    readonly pins = {};
    readonly calls: string[] = [];
    constructor() {
      super({ clock: new Scheduler() }, { name: 'spy', version: 1, registers: [R], state: {} });
    }
    protected override catchUp = () => this.calls.push('catchUp');
    protected override update = () => this.calls.push('update');
    protected override onReset = () => this.calls.push('onReset');
    protected override onRead = () => this.calls.push('onRead');
    protected override readValue = () => this.calls.push('readValue');
    protected override onWrite = (target: Register, value: number, previous: number) =>
      this.calls.push(`onWrite ${value}: ${previous} to ${this.regs.value(target)}`);
    override registerAt = (offset: number) => super.registerAt(offset & 7);
  }

  it.each<[string, (spy: Spy) => unknown, string[]]>([
    ['a read', (spy) => spy.read(4), ['catchUp', 'readValue', 'onRead']],
    ['a peek', (spy) => spy.peek(4), ['catchUp', 'readValue']],
    ['a peek at an alias', (spy) => spy.peek(12), ['catchUp', 'readValue']],
    ['a write', (spy) => spy.write(4, 6), ['catchUp', 'onWrite 6: 1 to 0', 'update']],
    ['a reset', (spy) => spy.reset(), ['onReset', 'update']],
    ['a save', (spy) => spy.save(), ['catchUp']],
    ['a restore', (spy) => spy.restore(new Spy().save()), ['update']],
    ['a write to no register', (spy) => spy.write(2, 1), []],
  ])('run in order for %s', (_title, action, calls) => {
    const spy = new Spy();
    action(spy);
    expect(spy.calls).toEqual(calls);
  });
});

describe('a device', () => {
  const started = () => {
    const bench = new TestBench((context) => new OneShot(context));
    bench.write('WIDTH', 20);
    bench.write('CTL', { GO: 1 });
    return bench;
  };

  it('reads 0 where it has no register', () => {
    const bench = started();
    expect([bench.read(1), bench.peek(100)]).toEqual([0, 0]);
  });

  it('takes its name from the context, and works with no log', () => {
    const device = new OneShot({ clock: new Scheduler(), name: 'second' });
    device.write(0, 0);
    device.write(2, 1);
    expect([device.name, device.read(2), device.read(2)]).toEqual(['second', 2, 0]);
  });

  it('is as new after a reset', () => {
    const bench = started();
    bench.device.reset();
    bench.advance(100);
    expect([bench.level('OUT'), bench.read('WIDTH'), bench.read('CTL')]).toEqual(['low', 10, 0]);
  });

  it('derives its outputs and deadlines from a restored state', () => {
    const twin = new TestBench((context) => new OneShot(context));
    twin.device.restore(started().device.save());
    twin.advance(19);
    expect([twin.level('OUT'), twin.read('WIDTH')]).toEqual(['high', 20]);
    twin.advance(1);
    expect(twin.level('OUT')).toBe('low');
  });

  it('names what a refused state lacks', () => {
    const { device } = started();
    expect(() => device.restore({ ...device.save(), registers: {} })).toThrow(
      new StateError('one-shot.registers.WIDTH: the saved state has nothing, not a record'),
    );
  });
});

describe('a register that reset leaves undefined', () => {
  const fields = { A: bit(0, '') };
  const STORED = register('STORED', { offset: 0, title: '', fields });
  const PINS = register('PINS', { offset: 2, title: '', fields });
  const DEFINED = register('DEFINED', { offset: 4, title: '', reset: 0, fields });

  class Latches extends Device {
    readonly pins = {};
    constructor() {
      const registers = [STORED, PINS, DEFINED];
      super({ clock: new Scheduler() }, { name: 'latches', version: 1, registers, state: {} });
    }
    protected override readValue(target: Register): number {
      return target === PINS ? 1 : super.readValue(target);
    }
  }

  it('reads undefined until it is written, and asking changes nothing', () => {
    const device = new Latches();
    expect([device.readsUndefined(0), device.peek(0)]).toEqual([true, 0]);
    device.write(0, 0);
    expect(device.readsUndefined(0)).toBe(false);
    device.reset();
    expect(device.readsUndefined(0)).toBe(true);
  });

  it('is not one that shows pins, has a reset value or is not there', () => {
    const device = new Latches();
    expect([2, 4, 6].map((offset) => device.readsUndefined(offset))).toEqual([false, false, false]);
  });
});
