// The protocol as GDB's manual gives it. The command's tests drive the real GDB.
import { physicalAddress } from '@am186/device';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Debugger } from '../debugger/debugger.js';
import { loaded, symbolsOf } from '../machine.fixture.js';
import { Profile } from '../profile/profile.js';
import type { TraceEvent } from '../trace/events.js';
import { TRACE_KINDS, Trace } from '../trace/trace.js';
import { GdbServer } from './server.js';

const SYMBOLS = symbolsOf('tally', 0xffe0);
const at = (name: string) => SYMBOLS.addressOf(name)?.toString(16);
const ERROR = /^E[\da-f]{2}$/;

function frame(data: string): string {
  const sum = Buffer.from(data, 'latin1').reduce((total, byte) => (total + byte) % 256, 0);
  return `$${data}#${sum.toString(16).padStart(2, '0')}`;
}

function connect() {
  const machine = loaded('tally');
  const target = new Debugger(machine);
  let written = '';
  const write = (bytes: Uint8Array) => {
    written += Buffer.from(bytes).toString('latin1');
  };
  const server = new GdbServer(target, { write, symbols: SYMBOLS });
  const raw = (text: string) => {
    written = '';
    server.receive(Buffer.from(text, 'latin1'));
    for (let n = 0; n < 10 && /wards$/.test(server.state); n++) server.run({ seconds: 0.001 });
    return written;
  };
  const replies = (packet: string) =>
    [...raw(frame(packet)).matchAll(/\$([^#]*)#../g)].map(([whole, data]) => {
      expect(whole).toBe(frame(data));
      return data;
    });
  const ask = (packet: string) => replies(packet).at(-1);
  const monitor = (command: string) =>
    replies(`qRcmd,${Buffer.from(command, 'latin1').toString('hex')}`)
      .slice(0, -1)
      .map((reply) => Buffer.from(reply.slice(1), 'hex').toString())
      .join('');
  return {
    machine,
    target,
    server,
    raw,
    ask,
    monitor,
    sent: () => written,
    regs: machine.cpu.regs,
  };
}

it('a packet is acknowledged, a bad checksum is not, and a minus resends the reply', () => {
  const { raw } = connect();
  expect(raw('$?#3f')).toBe(`+${frame('T05')}`);
  expect(raw('-')).toBe(frame('T05'));
  expect(raw('+$?#00')).toBe('-');
  expect(raw('$?#zz')).toBe('-');
  expect(raw('noise$m0,$?#3F')).toBe(`+${frame('T05')}`);
  expect([...'$?#3f'].map(raw).join('')).toBe(`+${frame('T05')}`);
});

it('in no-ack mode a damaged packet gets an error, since it cannot be asked for again', () => {
  const { raw } = connect();
  expect(raw(frame('QStartNoAckMode'))).toBe(`+${frame('OK')}`);
  expect(raw('+$?#3f')).toBe(frame('T05'));
  expect(raw('$?#00')).toMatch(/^\$E..#..$/);
});

it.each([
  ...['m', 'm10', 'mxyz,2', 'm0,0', 'm100000,1', 'mffffffffffffffffff,1', 'M0,2:00', 'M0,1:0g'],
  ...['X0,2:a', 'X0,1:}', 'p', 'p99', 'P0=12', 'P99=00000000', 'P8=00001000', 'G00', 'g1'],
  ...['Z0', 'Z0,zz,1', 'Z1,100000,1', 'Z2,fffff,2', 'Z2,0,0', 'cxyz', 'c100000', 'vCont;', 'bsx'],
  ...['qRcmd,6', 'qXfer:features:read:other.xml:0,10', 'qXfer:features:read:target.xml:ffff,1'],
  ...['Pe=01000000', 'M0,1:55', 'Hx', `m0,${'0'.repeat(20_000)}1`],
])('a malformed or impossible packet gets an error and changes nothing (%#)', (packet) => {
  const { ask, machine, server } = connect();
  const before = JSON.stringify(machine.save().units);
  expect(ask(packet)).toMatch(ERROR);
  expect([server.state, JSON.stringify(machine.save().units)]).toEqual(['stopped', before]);
});

it.each([
  ...['', 'vMustReplyEmpty', 'qC', 'Z5,0,1', 'Za,0,1', 'z10,0,1', 'qXfer:auxv:read::0,10', '!'],
  // The whole name counts, and not only its start.
  ...['qAttached2', 'qSymbol.next', 'qSupported-more', 'QStartNoAckMode2', 'vCont2;c'],
])('a packet that is not known gets the empty reply: %s', (packet) =>
  expect(connect().ask(packet)).toBe(''),
);

it.each(['', ':other.xml:0,10', ':target.xml', ':target.xml:0,0'])(
  'a malformed read of the target description gets E00: "%s"',
  (rest) => expect(connect().ask(`qXfer:features:read${rest}`)).toBe('E00'),
);

it('no input makes it throw', () => {
  const { raw } = connect();
  const piece = fc.constantFrom(...'gGpPmMXZz?HT,:=;}#$+-\x03\xff019af', 'qRcmd,', 'qXfer:');
  const packet = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(packet, (data) => void [raw(frame(data)), raw(data)]),
    { seed: 3, numRuns: 2000 },
  );
  expect(raw(frame('qAttached'))).toBe(`+${frame('1')}`);
});

it('the target description comes in pieces, and declares as many bytes as g gives', () => {
  const { ask } = connect();
  let xml = '';
  for (let reply = 'm'; reply[0] === 'm'; xml += reply.slice(1)) {
    reply = ask(`qXfer:features:read:target.xml:${xml.length.toString(16)},80`) ?? '';
  }
  expect(xml).toContain('<architecture>i8086</architecture>');
  const bits = [...xml.matchAll(/bitsize="(\d+)"/g)].reduce((sum, [, size]) => sum + +size, 0);
  expect(ask('g')).toHaveLength(bits / 4);
});

it('the symbol file is the only file, and can only be read', () => {
  const { ask } = connect();
  const open = (name: string, flags: number) =>
    ask(`vFile:open:${Buffer.from(name).toString('hex')},${flags},0`);
  const name = ask('qXfer:exec-file:read::0,100')?.slice(1) ?? '';
  // ENOENT is 2, EROFS 30 and EBADF 9.
  expect([open(import.meta.filename, 0), open(name, 1)]).toEqual(['F-1,2', 'F-1,1e']);
  expect([open(name, 0), ask('vFile:pread:1,4,0')]).toEqual(['F1', 'F4;\x7fELF']);
  const others = ['pread:1,4,ffffff', 'pread:2,4,0', 'pwrite:1,0,x', 'unlink:2f'];
  expect(others.map((rest) => ask(`vFile:${rest}`))).toEqual(['F0;', 'F-1,9', '', '']);
});

it("a load reaches RAM that no select maps yet, and starts at the file's entry", () => {
  const { ask, regs, target, machine } = connect();
  expect(['X1000,a:0123456789', 'X2000,1:a', 'P8=02100000'].map(ask)).toEqual(['OK', 'OK', 'OK']);
  expect(physicalAddress(regs)).toBe(0x1002);
  target.reset();
  target.run({ clocks: 1000 });
  expect([machine.readWord(0x1008), machine.readMemory(0x2000, 1)[0]]).toEqual([0x3938, 0x61]);
});

it('after a write with no reset vector, only a PC that must be an offset resets the chip', () => {
  const { ask, regs, target } = connect();
  const pcAfter = (...packets: string[]) => {
    target.run({ clocks: 1000 });
    for (const packet of packets) ask(packet);
    return physicalAddress(regs);
  };
  const restore = 'X1000,a:0123456789';
  const open = `vFile:open:${Buffer.from('/am186/symbols').toString('hex')},0,0`;
  expect(pcAfter(restore, 'P8=10fe0f00')).toBe(0xffe10);
  expect(pcAfter(restore, 'P8=35000000')).toBe(0xffff0);
  // As after `remote get`.
  expect(pcAfter(open, 'P8=10fe0f00')).toBe(0xffe10);
  Object.assign(regs, { cs: 0x54, ip: 0x100 });
  for (const packet of [restore, 'P8=00070000']) ask(packet);
  expect(regs).toMatchObject({ cs: 0x54, ip: 0x1c0 });
});

it("a continue replaces a file of GDB's own only if its addresses are not physical", () => {
  const { ask } = connect();
  ask('qSupported:swbreak+;exec-events+');
  const continueWith = (addressOf: (name: string) => string | undefined) => {
    const name = ask('qSymbol::')?.split(':')[1] ?? '';
    expect(ask(`qSymbol:${addressOf(Buffer.from(name, 'hex').toString())}:${name}`)).toBe('OK');
    ask(`Z0,${at('add_five')},1`);
    return ask('c');
  };
  expect(continueWith(at)).toBe('T05swbreak:;');
  expect(continueWith(() => '')).toBe('T05swbreak:;');
  expect(continueWith(() => '35')).toBe(
    `T05exec:${Buffer.from('/am186/symbols').toString('hex')};`,
  );
});

it('the program counter and the stack pointer are physical addresses', () => {
  const { ask, regs } = connect();
  Object.assign(regs, { cs: 0x1234, ip: 0x5678, ss: 0x2000, sp: 0x10 });
  expect([ask('p8'), ask('p4')]).toEqual(['b8790100', '10000200']);
  ask('P8=40230100');
  expect(regs).toMatchObject({ cs: 0x1234, ip: 0 });
  ask('P8=10800f00');
  expect(regs).toMatchObject({ cs: 0xf000, ip: 0x8010 });
});

it('a jump from reset to low memory does not wrap round in segment FFFFh', () => {
  const { ask, regs } = connect();
  ask('P8=00100000');
  expect(regs).toMatchObject({ cs: 0, ip: 0x1000 });
  Object.assign(regs, { cs: 0xffff, ip: 0x1010 });
  ask('P8=02100000');
  expect(regs).toMatchObject({ cs: 0xffff, ip: 0x1012 });
});

it('G changes only what differs, and writing the current values keeps the later history', () => {
  const { ask, regs, target } = connect();
  for (const packet of ['s', 's', 'bs']) ask(packet);
  expect([ask(`G${ask('g')}`), ask('Mffff0,1:ea'), target.isInPast]).toEqual(['OK', 'OK', true]);
  ask(`G3412${ask('g')?.slice(4)}`);
  expect([regs.ax, regs.cs, regs.ip, target.isInPast]).toEqual([0x1234, 0xffe0, 0, false]);
});

/** A G packet with a new IP and SP, and with `digits` in register `index`, one of 4 bytes. */
const withOffsets = (all = '', index: number, digits: string) =>
  `G${all.slice(0, 8 * index)}${digits}${all.slice(8 * index + 8, -8)}34127856`;

it.each<[string, (all?: string) => string]>([
  ['G with ESP above FFFFFh', (all) => withOffsets(all, 4, '00001000')],
  ['G with FS set', (all) => withOffsets(all, 14, '01000000')],
  ['P', () => 'P8=00001000'],
  ['monitor pin', () => `qRcmd,${Buffer.from('pin NONE high').toString('hex')}`],
])('a refused %s leaves the registers, and the trace of a REP, as they were', (_name, packet) => {
  const [plain, refused] = [false, true].map((isSent) => {
    const { ask, machine, target } = connect();
    const events: TraceEvent[] = [];
    const onEvent = (event: TraceEvent) => events.push(event);
    const detach = target.attach(new Trace(machine, { kinds: TRACE_KINDS, onEvent }));
    ask('Z2,604,1');
    target.run();
    if (isSent) ask(packet(ask('g')));
    const registers = ask('g');
    target.run({ clocks: 500 });
    detach();
    return { registers, events };
  });
  expect(refused).toEqual(plain);
});

it('a write that runs off the end of memory is undone, and the profile loses no clock', () => {
  const { ask, machine, target } = connect();
  const profile = new Profile(machine);
  const detach = target.attach(profile);
  ask('Z2,604,1');
  target.run();
  target.change((chip) => chip.device('chip-select').write(0xa0, 0xf03c)); // UMCS: nothing at 80000h
  expect(ask('M7ffff,2:5555')).toMatch(ERROR);
  expect(ask('m7ffff,1')).toBe('00');
  target.run({ to: { address: SYMBOLS.addressOf('filled') ?? 0 } });
  detach();
  // No DMA has begun, so nothing has made the processor wait.
  expect(profile.report().processor).toEqual({ running: machine.clocks, halted: 0, waiting: 0 });
});

it('X takes escaped bytes, into ROM too, and a read at the end of memory is short', () => {
  const { ask } = connect();
  expect(ask('Xffffc,4:}\x03}\x04}]\xff')).toBe('OK');
  expect(ask('mffffc,10')).toBe('23247dff');
});

it('a read of a register in a memory-mapped control block has no side effect', () => {
  const { ask, target, machine } = connect();

  target.send('Z');
  target.run({ to: { address: SYMBOLS.addressOf('echo') ?? 0 } });
  target.change(({ bus }) => bus.write(0xfe, 0x1200)); // RELREG: the block at 20000h
  expect(ask('m20086,1')).toBe('5a');
  expect(machine.fields('SPSTS').RDR).toBe(1);
});

it('a stop reply names its cause, and a breakpoint only if GDB supports that', () => {
  const { ask } = connect();
  ask(`Z0,${at('again')},1`);
  expect(ask('c')).toBe('T05');
  ask('qSupported:swbreak+;hwbreak+');
  ask(`Z1,${at('add_five')},1`);
  const stops = [`z0,${at('again')},1`, 'vCont;c:1', `Z0,${at('again')},1`, 's', 'c'].map(ask);
  expect(stops).toEqual(['OK', 'T05hwbreak:;', 'OK', 'T05', 'T05swbreak:;']);
  ask('Z3,501,1');
  expect([ask('s'), ask('vCont;S05'), ask('?')]).toEqual([
    'T05',
    'T05rwatch:501;',
    'T05rwatch:501;',
  ]);
  expect(ask('bs')).toBe('T05rwatch:501;');
  for (const packet of [`z0,${at('again')},1`, `z1,${at('add_five')},1`, 'z3,501,1']) ask(packet);
  expect(ask('bc')).toBe('T05replaylog:begin;');
});

it.each([0, 1])(
  'a Z%i that GDB leaves at the current address stops the machine at once',
  (type) => {
    const { ask, machine } = connect();
    ask(`Z${type},${at('again')},1`);
    ask('c');
    const { clocks } = machine;
    expect([ask('c'), ask(`c${at('again')}`), machine.clocks]).toEqual(['T05', 'T05', clocks]);
  },
);

it('a breakpoint after a HLT is not met while the processor is halted', () => {
  const { ask, target, regs } = connect();
  target.send('.');
  target.run();
  ask(`Z0,${physicalAddress(regs).toString(16)},1`);
  expect(ask('c')).toBeUndefined();
});

it('a Ctrl-C that comes while the machine is stopped interrupts only the next resumption', () => {
  const { ask, raw, machine } = connect();
  expect(raw('\x03')).toBe('');
  expect([ask('s'), machine.cpu.instructions]).toEqual(['T02', 0]);
  expect([ask('s'), machine.cpu.instructions]).toEqual(['T05', 1]);
});

it('Ctrl-C stops a run with SIGINT', () => {
  const { ask, raw, server } = connect();
  expect([ask('c'), server.state]).toEqual([undefined, 'forwards']);
  expect([raw('\x03'), server.state]).toEqual([frame('T02'), 'stopped']);
  expect(server.run({ seconds: 1 })).toBeUndefined();
});

it("a detach takes GDB's breakpoints away", () => {
  const { ask, target, server } = connect();
  ask(`Z0,${at('again')},1`);
  expect([ask('D'), server.state]).toEqual(['OK', 'detached']);
  expect(target.run({ seconds: 0.01 }).why).toBe('limit');
});

it('a monitor command with a mistake says what to type, in printable text', () => {
  const { monitor } = connect();
  expect(monitor('rgs\x1b[2J')).toBe('there is no command "rgs?[2J"; "monitor help" lists them\n');
  expect(monitor('pin INT0')).toBe('write it as: monitor pin NAME LEVEL\n');
  expect(monitor('pin INT0 up')).toContain('choose from high, low');
  expect(monitor('pin INT9 high')).toContain('there is no pin named "INT9"');
  expect(monitor('regs nothing')).toContain('timers');
  expect(monitor('ports 10000')).toContain('is not a port');
  expect(monitor('catch interrupt 100')).toContain('is not an interrupt type');
  expect(monitor('catch signal')).toContain('monitor catch interrupt TYPE');
  expect(monitor('delete 7')).toContain('there is no stop "7"');
  expect(monitor('symbol zzz')).toContain('is no symbol and no address');
});

it('monitor regs shows the registers of the mode that a unit is in', () => {
  const { monitor, target } = connect();
  expect(monitor('regs icu')).toMatch(/^POLLST /m);
  expect(monitor('regs icu')).not.toContain('T0INTCON');
  target.change(({ bus }) => bus.write(0xfe, 0x60ff));
  expect(monitor('REGS ICU')).toMatch(/^T0INTCON /m);
});

it("registers and flags have the places that GDB's i386 support gives them", () => {
  const { ask, regs } = connect();
  const names = [
    'ax',
    'cx',
    'dx',
    'bx',
    'sp',
    'bp',
    'si',
    'di',
    'ip',
    'flags',
    'cs',
    'ss',
    'ds',
    'es',
  ] as const;
  for (const [n, name] of names.entries()) regs[name] = n;
  const lowBytes = names.map((_, n) =>
    Number.parseInt(ask(`p${n.toString(16)}`)?.slice(0, 2) ?? '', 16),
  );
  // ESP and EIP are physical, and bit 1 of the flags is always set and bit 3 never.
  expect(lowBytes).toEqual([0, 1, 2, 3, 0xb4, 5, 6, 7, 0xa8, 3, 10, 11, 12, 13]);
  const xml = ask('qXfer:features:read:target.xml:0,3000') ?? '';
  const flags = [...xml.matchAll(/<field name="(\w+)" start="(\d+)"/g)].map(
    ([, name, bit]) => name + bit,
  );
  expect(flags.join(' ')).toBe('CF0 PF2 AF4 ZF6 SF7 TF8 IF9 DF10 OF11');
});

it('a G that changes CS and EIP together ends at that EIP', () => {
  const { ask, regs } = connect();
  const all = ask('g')?.match(/.{1,8}/g) ?? [];
  [all[8], all[10]] = ['50230100', '34120000'];
  expect([ask(`G${all.join('')}`), regs.cs, regs.ip]).toEqual(['OK', 0x1234, 0x10]);
});

it('a Z4 triggers on a read and a write, and one z removes a Z that was sent twice', () => {
  const { ask } = connect();
  for (const packet of ['Z4,504,2', 'Z4,504,2', 'z4,504,2', 'Z2,600,1', 'Z2,600,1', 'z2,600,1']) {
    expect(ask(packet)).toBe('OK');
  }
  ask('Z4,700,1'); // Only ever written.
  expect(ask('c')).toBe('T05awatch:700;');
  for (const packet of ['z4,700,1', 'Z4,600,1']) ask(packet);
  expect(ask('bc')).toBe('T05awatch:600;');
});

it('the exit status is two hexadecimal digits, and a reply that was acknowledged is not sent again', () => {
  const { ask, raw, server, sent } = connect();
  ask('?');
  expect(raw('+-')).toBe('');
  ask('c');
  server.exit(10);
  expect([sent(), server.state]).toEqual([`+${frame('W0a')}`, 'detached']);
});

it('monitor pins gives the mode of each PIO by its PIOMODE and PDIR bits', () => {
  const { monitor, target } = connect();
  target.change((machine) => {
    machine.device('pio').write(0x76, 0b1100);
    machine.device('pio').write(0x78, 0b1010);
  });
  const modes = [16, 17, 18, 19].map(
    (n) => new RegExp(`^PIO${n} .* (\\S+)$`, 'm').exec(monitor('pins'))?.[1],
  );
  expect(modes).toEqual(['normal', 'pulled-input', 'output', 'input']);
});
