import { describe, expect, it } from 'vitest';
import { BOTH_CHIPS, firmware, loaded } from './machine.fixture.js';

const CLOCKS = 400_000;

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  const start = (engine: 'auto' | 'translator' = 'auto') =>
    loaded(firmware('all-units'), { chip, engine });

  it('breakpoints and watches see what observers see, on every engine, and change nothing', () => {
    const reference = start();
    const starts = new Map<number, number[]>();
    const writes = new Map<number, number>();
    reference.cpu.observe(({ cs, ip, start, bytes }) => {
      const list = starts.get(cs * 16 + ip) ?? [];
      if (bytes.length > 0) list.push(start);
      starts.set(cs * 16 + ip, list);
    });
    reference.bus.observe(({ kind, address }) => {
      if (kind === 'write') writes.set(address, (writes.get(address) ?? 0) + 1);
    });
    reference.run({ clocks: CLOCKS });
    const [busiest] = [...starts].sort(([, a], [, b]) => b.length - a.length);
    const [address, count] = [...writes].sort(([, a], [, b]) => b - a)[0];

    for (const machine of [start(), start('translator')]) {
      const reached: number[] = [];
      let written = 0;
      machine.cpu.onExecute(busiest[0], () => reached.push(machine.clocks));
      machine.bus.watch({ space: 'memory', first: address, last: address }, (access) => {
        if (access.kind === 'write' && access.address === address) written++;
      });
      machine.run({ clocks: CLOCKS });
      expect([reached, written]).toEqual([busiest[1], count]);
      expect(JSON.stringify(machine.save().units)).toBe(JSON.stringify(reference.save().units));
    }
  });

  it('a fork goes on as its parent does, and a muted console keeps nothing and calls no listener', () => {
    const parent = loaded(firmware('hello'), { chip });
    const fork = parent.fork();
    const unmute = fork.console.mute();
    fork.console.onOutput(() => expect.unreachable());
    for (const machine of [parent, fork]) machine.run({ seconds: 1 });
    unmute();
    expect([fork.clocks, fork.console.text]).toEqual([parent.clocks, '']);
    expect(parent.console.text).not.toBe('');
  });
});
