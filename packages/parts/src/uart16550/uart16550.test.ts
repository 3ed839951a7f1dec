import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Uart16550 } from './uart16550.js';

type Bench = TestBench<Uart16550>;

/** With the crystal at the board's rate and a divisor of 1. */
const BIT = 16;
const FRAME = 10 * BIT;
const ARRIVAL = 9.5 * BIT;

function fresh(hertz = 1_000_000, boardHertz = 1_000_000): Bench {
  return new TestBench((context) => new Uart16550(context, { hertz }), { hertz: boardHertz });
}

function setUp(bench: Bench, registers: Record<string, number> = {}, divisor = 1): Bench {
  const writes = { DLL: divisor & 0xff, DLM: divisor >> 8, LCR: 3, ...registers };
  bench.write('LCR', 0x80);
  for (const [name, value] of Object.entries(writes)) bench.write(name, value);
  return bench;
}

const running = (registers?: Record<string, number>) => setUp(fresh(), registers);

function drive(bench: Bench, levels: string): void {
  for (const level of levels.replaceAll(' ', '')) {
    bench.setPin('RXD', level === '1' ? 'high' : 'low');
    bench.advance(BIT);
  }
}

function send(bench: Bench, ...bytes: number[]): void {
  for (const byte of bytes)
    drive(bench, `0${[...byte.toString(2).padStart(8, '0')].reverse().join('')}1`);
}

function listen(bench: Bench): [time: number, byte: number][] {
  const sent: [number, number][] = [];
  bench.device.onTransmit((byte) => sent.push([bench.now, byte]));
  return sent;
}

function readAll(bench: Bench): number[] {
  const bytes: number[] = [];
  while (bench.fields('LSR').DR) bytes.push(bench.read('RBR'));
  return bytes;
}

const count = (length: number) => Array.from({ length }, (_, index) => index + 1);
const codes = (bench: Bench) => bench.diagnostics.map(({ code }) => code);

describe.each([1_843_200, 100_000_000])('the contract at %i Hz', (hertz) => {
  const inputs = ['RXD', 'CTS', 'DSR', 'DCD', 'RI'];
  const create: Parameters<typeof deviceContract>[0] = (context) => {
    const uart = new Uart16550(context, { hertz });
    // Random writes seldom find a divisor small enough for a frame to end.
    for (const [offset, value] of [
      [3, 0x80],
      [0, 1],
      [3, 0],
    ])
      uart.write(offset, value);
    return uart;
  };
  for (const { title, check } of deviceContract(create, { inputs })) it(title, check);
});

describe('the registers', () => {
  it('put the divisor over offsets 0 and 1 while DLAB is set', () => {
    const bench = setUp(fresh(), { IER: 0xf5, MCR: 0xe0, SCR: 0xa5 }, 0x1234);
    const all = () => count(8).map((n) => bench.read(n - 1));
    expect(all()).toEqual([0, 5, 1, 3, 0, 0x60, 0, 0xa5]);
    bench.write('LCR', 0x83);
    expect(all()).toEqual([0x34, 0x12, 1, 0x83, 0, 0x60, 0, 0xa5]);
    bench.device.reset();
    bench.write('LCR', 0x80);
    expect(all()).toEqual([0x34, 0x12, 1, 0x80, 0, 0x60, 0, 0]);
  });

  it('keep all of one divisor latch through a write of the other', () => {
    const bench = setUp(fresh(), { LCR: 0x80 }, 0xffff);
    expect([bench.read('DLL'), bench.read('DLM')]).toEqual([0xff, 0xff]);
    bench.write('DLL', 0x80);
    expect([bench.read('DLL'), bench.read('DLM')]).toEqual([0x80, 0xff]);
  });

  it.each([
    [0, 0x5a],
    [1, 0],
  ])('keep RBR through a reset, but no FIFO: with FCR %i it reads %i', (FCR, byte) => {
    const bench = running({ FCR });
    send(bench, 0x5a);
    bench.device.reset();
    expect([bench.read('LSR'), bench.read('RBR')]).toEqual([0x60, byte]);
  });

  it("ignore FCR's other bits unless bit 0 is set", () => {
    const bench = running({ IER: 1 });
    send(bench, 7);
    bench.write('FCR', 0xc6);
    expect([bench.read('IIR'), readAll(bench)]).toEqual([4, [7]]);
  });

  it('refuse a crystal frequency or a byte that is out of range', () => {
    expect(() => fresh(0)).toThrow('uart16550: hertz is a whole number from 1 to 100000000, not 0');
    expect(() => fresh().device.receive(256)).toThrow(/0 to 255/);
  });
});

describe('the transmitter', () => {
  it.each([
    [0x03, '0100011001', 10],
    [0x04, '0100011', 7.5],
    [0x05, '010001111', 9],
    [0x0a, '0100011001', 10],
    [0x1a, '0100011011', 10],
    [0x2b, '01000110011', 11],
    [0x3b, '01000110001', 11],
  ])('frames 31h as LCR %i selects, one bit time after the write', (LCR, levels, bits) => {
    const bench = running({ LCR });
    const sent = listen(bench);
    bench.write('THR', 0x31);
    bench.advance(BIT);
    expect(bench.clock.nextAlarm).toBe(BIT + bits * BIT);
    for (const level of levels) {
      expect([bench.level('TXD'), bench.device.isBusy]).toEqual([
        level === '1' ? 'high' : 'low',
        true,
      ]);
      bench.advance(BIT);
    }
    bench.advance(BIT);
    expect(sent).toEqual([[BIT + bits * BIT, LCR === 0x04 ? 0x11 : 0x31]]);
    expect(bench.device.isBusy).toBe(false);
  });

  it('sets THRE as the frame starts and TEMT as it ends', () => {
    const bench = running({ THR: 1 });
    const seen = [BIT - 1, 1, FRAME - 1, 1].map((clocks) => {
      bench.advance(clocks);
      return bench.read('LSR');
    });
    expect(seen).toEqual([0, 0x20, 0x20, 0x60]);
  });

  it('keeps to its own crystal with no drift, and drops a 17th byte', () => {
    const bench = setUp(fresh(1_843_200, 80_000_000), { FCR: 1 }, 12);
    const sent = listen(bench);
    for (const byte of count(17)) bench.write('THR', byte);
    bench.advance(2_000_000);
    expect(sent).toEqual(count(16).map((n) => [Math.ceil(((1 + 10 * n) * 80e6) / 9600), n]));
    expect(codes(bench)).toEqual(['transmit-overrun']);
  });

  it.each([5, 0])('finishes only the frame under way after FCR %i', (value) => {
    const bench = running({ FCR: 1 });
    const sent = listen(bench);
    for (const byte of count(3)) bench.write('THR', byte);
    bench.advance(BIT);
    bench.write('FCR', value);
    bench.advance(3 * FRAME);
    expect(sent).toEqual([[BIT + FRAME, 1]]);
  });

  it('replaces the byte in a full THR', () => {
    const bench = running({ THR: 1 });
    const sent = listen(bench);
    bench.write('THR', 2);
    bench.advance(3 * FRAME);
    expect([sent, codes(bench)]).toEqual([[[BIT + FRAME, 2]], ['transmit-overrun']]);
  });

  it('holds TXD low for a break', () => {
    const bench = running({ LCR: 0x43, THR: 0xff });
    const sent = listen(bench);
    bench.advance(2 * FRAME);
    expect([bench.level('TXD'), sent]).toEqual(['low', []]);
  });

  it('reports a byte written with no divisor', () => {
    const bench = fresh();
    bench.write('THR', 1);
    expect([codes(bench), bench.device.isBusy]).toEqual([['undefined-register'], false]);
  });
});

describe('the receiver', () => {
  it('delivers in the middle of the stop bit', () => {
    const bench = running();
    drive(bench, '0 10100110');
    bench.setPin('RXD', 'high');
    bench.advance(BIT / 2 - 1);
    expect(bench.read('LSR')).toBe(0x60);
    bench.advance(1);
    expect([bench.read('LSR'), readAll(bench)]).toEqual([0x61, [0x65]]);
  });

  it('ignores a start bit shorter than half a bit', () => {
    const bench = running();
    bench.setPin('RXD', 'low');
    bench.advance(BIT / 2 - 1);
    drive(bench, '1'.repeat(12));
    expect(bench.read('LSR')).toBe(0x60);
  });

  it.each([
    ['parity', 0x1b, '0 10000000 0 1', 0x65, 1],
    ['framing', 0x03, '0 10000000 0 1', 0x69, 1],
    ['break', 0x03, `${'0'.repeat(35)}1`, 0x79, 0],
  ])('flags %s until LSR is read', (_, LCR, levels, status, byte) => {
    const bench = running({ LCR });
    drive(bench, levels);
    expect([bench.read('LSR'), bench.read('LSR'), readAll(bench)]).toEqual([status, 0x61, [byte]]);
  });

  it('finds a break that starts inside a frame', () => {
    const bench = running({ FCR: 1 });
    drive(bench, `01${'0'.repeat(30)}1`);
    expect([bench.read('LSR'), bench.read('RBR'), bench.read('LSR')]).toEqual([0xe9, 1, 0xf9]);
  });

  it.each([
    [0, 2, [2]],
    [1, 17, count(16)],
  ])('overruns with FCR %i at byte %i', (FCR, length, kept) => {
    const bench = running({ FCR });
    send(bench, ...count(length - 1));
    expect(bench.read('LSR')).toBe(0x61);
    send(bench, length);
    expect([bench.read('LSR'), readAll(bench)]).toEqual([0x63, kept]);
  });

  it("shows a byte's error once it is at the head of the FIFO", () => {
    const bench = running({ LCR: 0x1b, FCR: 1 });
    drive(bench, '0 10000000 1 1  0 01000000 0 1');
    const reads = ['LSR', 'RBR', 'LSR', 'LSR'].map((name) => bench.read(name));
    expect(reads).toEqual([0xe1, 1, 0xe5, 0x61]);
  });

  it.each([3, 0])('is emptied by FCR %i', (value) => {
    const bench = running({ FCR: 1 });
    send(bench, 1, 2);
    bench.write('FCR', value);
    bench.advance(3 * FRAME);
    expect(readAll(bench)).toEqual([]);
  });
});

describe('interrupts', () => {
  it('come as line status, data, THRE and modem, each cleared by its own read', () => {
    const bench = running();
    send(bench, 1, 2);
    bench.setPin('CTS', 'low');
    expect(bench.level('IRQ')).toBe('low');
    bench.write('IER', 15);
    for (const [cause, cure] of [
      [6, 'LSR'],
      [4, 'RBR'],
      [2, 'IIR'],
      [0, 'MSR'],
    ] as const) {
      expect([bench.peek('IIR'), bench.level('IRQ')]).toEqual([cause, 'high']);
      bench.read(cure);
    }
    expect([bench.read('IIR'), bench.level('IRQ')]).toEqual([1, 'low']);
  });

  it.each([
    [0x01, 1],
    [0x41, 4],
    [0x81, 8],
    [0xc1, 14],
  ])('with FCR %i wait for %i bytes', (FCR, level) => {
    const bench = running({ FCR, IER: 1 });
    send(bench, ...count(level - 1));
    expect(bench.read('IIR')).toBe(0xc1);
    send(bench, 0);
    expect(bench.read('IIR')).toBe(0xc4);
    bench.read('RBR');
    expect(bench.read('IIR')).toBe(0xc1);
  });

  it('keep THRE pending through a read of IIR that names another cause', () => {
    const bench = running({ IER: 3 });
    send(bench, 7);
    expect(['IIR', 'RBR', 'IIR', 'IIR'].map((name) => bench.read(name))).toEqual([4, 7, 2, 1]);
  });

  it('include THRE when ETBEI is set with THR empty, or when FCR bit 0 changes', () => {
    const bench = running();
    const causeAfter = (register: string, value: number) => {
      bench.write(register, value);
      return bench.read('IIR');
    };
    expect([causeAfter('IER', 2), causeAfter('IER', 3)]).toEqual([2, 1]);
    expect([causeAfter('FCR', 1), causeAfter('FCR', 1)]).toEqual([0xc2, 0xc1]);
    bench.write('IER', 0);
    bench.write('THR', 7);
    expect(causeAfter('IER', 2)).toBe(0xc1);
  });

  it('delay THRE after a lone byte, though the FIFO once held two', () => {
    const bench = running({ FCR: 1, IER: 2, THR: 1 });
    bench.write('THR', 2);
    bench.advance(3 * FRAME);
    bench.write('THR', 3);
    bench.advance(FRAME - 1);
    expect(bench.level('IRQ')).toBe('low');
    bench.advance(1);
    expect(bench.level('IRQ')).toBe('high');
  });

  it.each([
    [0x00, 1, 0x04],
    [0xc1, 0, 0xc1],
    [0xc1, 1, 0xcc],
  ])('time out only with FIFOs and ERBFI, until a read: FCR %i, IER %i', (FCR, IER, cause) => {
    const bench = running({ FCR, IER });
    send(bench, 1);
    bench.advance(5 * FRAME);
    expect(bench.read('IIR')).toBe(cause);
    send(bench, 2);
    expect(bench.read('IIR')).toBe(cause);
  });

  it('time out four frames after the last byte or read', () => {
    const bench = running({ FCR: 0xc1, IER: 1 });
    const changes = bench.record('IRQ');
    send(bench, 1, 2);
    bench.advance(8 * FRAME);
    expect(bench.read('IIR')).toBe(0xcc);
    bench.read('RBR');
    bench.advance(8 * FRAME);
    expect(changes.map(({ time }) => time)).toEqual([5 * FRAME + ARRIVAL, 10 * FRAME, 14 * FRAME]);
  });

  it.each([
    [0, 1, BIT],
    [1, 1, FRAME],
    [1, 2, BIT + FRAME],
  ])('include THRE again, with FCR %i and %i bytes, at clock %i', (FCR, length, time) => {
    const bench = running({ FCR, IER: 2 });
    const changes = bench.record('IRQ');
    for (const byte of count(length)) bench.write('THR', byte);
    bench.advance(3 * FRAME);
    expect(changes).toEqual([
      { time: 0, level: 'low' },
      { time, level: 'high' },
    ]);
  });
});

describe('the modem lines', () => {
  it.each([
    ['CTS', 'RTS', 2, [0x11, 0x10, 0x01, 0]],
    ['DSR', 'DTR', 1, [0x22, 0x20, 0x02, 0]],
    ['RI', 'OUT1', 4, [0x40, 0x40, 0x04, 0]],
    ['DCD', 'OUT2', 8, [0x88, 0x80, 0x08, 0]],
  ])('show %s in MSR, or %s in loopback', (input, output, MCR, expected) => {
    const bench = running({ MCR });
    const twice = () => [bench.read('MSR'), bench.read('MSR')];
    const toggled = (set: (isOn: boolean) => void) =>
      [true, false].flatMap((isOn) => {
        set(isOn);
        return twice();
      });
    expect(toggled((isOn) => bench.setPin(input, isOn ? 'low' : 'high'))).toEqual(expected);
    expect(bench.level(output)).toBe('low');
    expect(toggled((isOn) => bench.write('MCR', 0x10 | (isOn ? MCR : 0)))).toEqual(expected);
    bench.write('MCR', 0x1f);
    expect(bench.level(output)).toBe('high');
  });

  it('show their levels after a reset, but no change', () => {
    const bench = running();
    bench.setPin('CTS', 'low');
    bench.device.reset();
    expect(bench.read('MSR')).toBe(0x10);
  });

  it('loop data back, apart from TXD and RXD', () => {
    const bench = running({ MCR: 0x10, THR: 0xa6 });
    const [sent, changes] = [listen(bench), bench.record('TXD')];
    drive(bench, '0'.repeat(12));
    expect([readAll(bench), sent, changes]).toEqual([[0xa6], [], []]);
  });

  it('loop no break back, since it acts only on TXD', () => {
    const bench = running({ MCR: 0x10, LCR: 0x43, THR: 0xa6 });
    bench.advance(3 * FRAME);
    expect([bench.read('LSR'), readAll(bench), bench.level('TXD')]).toEqual([0x61, [0xa6], 'high']);
  });
});

describe('as a console', () => {
  it('takes no byte until the divisor is set, and then as many as fit', () => {
    const bench = fresh();
    const { device } = bench;
    let fed = 0;
    device.onCanReceive(() => device.receive(++fed));
    expect(device.canReceive).toBe(false);
    setUp(bench, { FCR: 1 });
    expect(bench.level('RXD')).toBe('low');
    bench.advance(30 * FRAME);
    expect([fed, bench.read('LSR'), readAll(bench)]).toEqual([16, 0x61, count(16)]);
  });

  it('calls onCanReceive listeners only when canReceive becomes true', () => {
    const bench = fresh();
    const times: number[] = [];
    bench.device.onCanReceive(() => times.push(bench.now));
    setUp(bench, { IER: 1 });
    bench.device.receive(7);
    bench.advance(2 * FRAME);
    bench.read('RBR');
    expect(times).toEqual([0, 2 * FRAME]);
  });

  const disturbances: Record<string, (bench: Bench) => void> = {
    'a FIFO reset': (bench) => bench.write('FCR', 7),
    'a new divisor': (bench) => setUp(bench, {}, 2),
    'a reset': (bench) => bench.device.reset(),
    'a self-test': (bench) => {
      bench.write('MCR', 0x10);
      bench.advance(2 * FRAME);
      bench.read('RBR');
      bench.write('MCR', 0);
    },
  };
  it.each(Object.keys(disturbances))('loses no byte to %s, whenever it comes', (name) => {
    for (let wait = 0; wait < 2 * FRAME; wait += 3) {
      const bench = running({ LCR: 0 });
      for (const byte of [0xc1, 0x00, 0xc3]) bench.device.receive(byte);
      bench.advance(wait);
      disturbances[name](bench);
      setUp(bench, { FCR: 1 });
      bench.advance(8 * FRAME);
      expect([bench.read('LSR'), readAll(bench)]).toEqual([0x61, [0xc1, 0x00, 0xc3]]);
    }
  });
});
