import { describe, expect, it } from 'vitest';
import { BOTH_CHIPS, codes, firmware, HLT, loaded, outw, PORTS, rom } from './machine.fixture.js';

/** At 115200 baud SPBAUD is 10, and a bit takes 32 × (SPBAUD + 1) clocks. */
const BIT = 352;
const FRAME = 10 * BIT;
const TEXT = 'one two one.';

/** Start bit, eight data bits from the lowest, stop bit. */
const frameOf = (byte: number) =>
  Array.from({ length: 10 }, (_, n) => (((0x100 | byte) << 1) >> n) & 1);

describe.each(BOTH_CHIPS)('the console of the %s', (chip) => {
  it('gets each byte as its frame ends on the TXD pad', () => {
    const machine = loaded(firmware('hello'), { chip });
    const edges: number[] = [];
    const arrivals: number[] = [];
    machine.pin('PIO27').onEdge(() => edges.push(machine.clocks));
    machine.console.onOutput(() => arrivals.push(machine.clocks));
    machine.run();

    const [start] = edges;
    const line = [...Buffer.from(TEXT)].flatMap(frameOf);
    const changes = line.flatMap((bit, n) => (bit === (line[n - 1] ?? 1) ? [] : [start + n * BIT]));
    expect(edges).toEqual(changes);
    expect(arrivals).toEqual([...TEXT].map((_, n) => start + (n + 1) * FRAME));
    expect([machine.console.text, codes(machine)]).toEqual([TEXT, []]);
  });

  it('has the last byte before HLT ends the run, and no later', () => {
    const machine = loaded(firmware('hello'), { chip });
    while (!machine.cpu.isHalted) machine.step();
    expect(machine.console.text).toBe(TEXT.slice(0, -2));
    let lastArrival = 0;
    machine.console.onOutput(() => {
      lastArrival = machine.clocks;
    });
    expect(machine.run()).toBe('halted');
    expect([machine.console.text, machine.clocks]).toEqual([TEXT, lastArrival]);
  });

  it('gets nothing while TXD is a PIO, and a diagnostic says why', () => {
    const { SPBAUD, SPCT, SPTD } = PORTS;
    const machine = loaded(rom(outw(SPBAUD, 10), outw(SPCT, 0x14), outw(SPTD, 0x41), HLT), {
      chip,
    });
    const levels: string[] = [];
    machine.pin('TXD').onChange((level) => levels.push(level));
    expect(machine.run()).toBe('halted');
    expect([machine.console.text, levels]).toEqual(['', []]);
    expect(machine.diagnostics).toMatchObject([
      {
        code: 'pin-is-pio',
        message: 'TXD is used while its pin is PIO27: clear bit 11 (0800h) of PDIR1',
        location: { cs: 0xffc0, ip: 20 },
      },
    ]);
  });

  it('echoes bytes that are put on the RXD pad bit by bit', () => {
    const machine = loaded(firmware('late-pins'), { chip });
    machine.run({ clocks: 300_000 });
    const start = machine.clocks;
    const bytes = [0x00, 0x55, 0xff, 0x81];
    for (const [n, bit] of bytes.flatMap(frameOf).entries()) {
      machine.setPin('RXD', bit ? 'high' : 'low');
      machine.run({ clocks: start + (n + 1) * BIT - machine.clocks });
    }
    machine.run({ clocks: 2 * FRAME });
    expect([...machine.console.bytes]).toEqual(bytes);
    expect([machine.register('SPSTS'), codes(machine)]).toEqual([0x60, []]);
  });

  it('loses nothing of a large input that slow firmware is sent in one go', () => {
    const machine = loaded(firmware('slow-echo'), { chip });
    const input = Uint8Array.from({ length: 10_000 }, (_, n) => n * 7 + (n >> 8));
    machine.console.send(input);
    machine.console.send('');
    machine.console.send('énd');
    expect(machine.console.waiting).toBe(10_004);
    expect(machine.run({ until: 'énd', seconds: 1 })).toBe('matched');
    expect(Buffer.concat([input, Buffer.from('énd')]).equals(machine.console.bytes)).toBe(true);
    expect([machine.console.waiting, machine.fields('SPSTS').OER, codes(machine)]).toEqual([
      0,
      0,
      [],
    ]);
  });

  it('keeps its input until RXD is connected', () => {
    const machine = loaded(firmware('late-pins'), { chip });
    machine.console.send('hi');
    machine.run({ clocks: 150_000 });
    expect([machine.fields('SPCT').RMODE, machine.console.waiting]).toEqual([1, 2]);
    expect(machine.run({ until: 'hi', clocks: 150_000 })).toBe('matched');
    expect(codes(machine)).toEqual([]);
  });

  it('keeps its input over a reset in the middle of a frame', () => {
    const machine = loaded(firmware('late-pins'), { chip });
    machine.run({ clocks: 300_000 });
    machine.console.send('hi');
    machine.run({ clocks: FRAME / 2 });
    machine.reset();
    machine.run({ clocks: 300_000 });
    expect(machine.console.text).toBe('hi');
  });
});
