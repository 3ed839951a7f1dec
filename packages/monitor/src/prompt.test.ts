import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { atPrompt, CHIPS, code } from './monitor.fixture.js';

function record(type: number, offset: number, data: Iterable<number> = []): string {
  const bytes = [[...data].length, offset >> 8, offset & 0xff, type, ...data];
  const sum = bytes.reduce((a, b) => a + b);
  return `:${Buffer.from([...bytes, -sum]).toString('hex')}\r\n`;
}

const END = record(1, 0);

describe.each(CHIPS)('%s', (chip) => {
  let monitor: ReturnType<typeof atPrompt>;
  let ask: typeof monitor.ask;
  beforeEach(() => {
    monitor = atPrompt({ chip });
    ask = monitor.ask;
  });
  afterEach(() => expect(monitor.machine.diagnostics).toEqual([]));

  it('boots to a banner, opens UCS to 512 KB, and waits in HLT', () => {
    const { machine, banner } = monitor;
    expect(banner).toBe('Am186 monitor, 512 KB of RAM. Type help for the commands.\r\n> ');
    expect(machine.fields('UMCS').LB).toBe(0);
    const before = machine.cpu.instructions;
    machine.run({ seconds: 0.1 });
    expect(machine.cpu.instructions - before).toBeLessThan(100 * 45);
    expect(machine.readMemory(0x400, 0x7f400).every((byte) => byte === 0)).toBe(true);
  });

  it('help lists the commands, and mistakes change nothing', () => {
    expect(ask('HELP')).toMatch(/^dump.*\nenter.*\nfill/);
    expect(ask('')).toBe('');
    expect(ask('dumpy')).toMatch(/^No such command/);
    for (const line of [
      'e 500 1 zz',
      'e 500 100',
      'f 500 1',
      'd 123456',
      'r zz 1',
      'g 1 2',
      'o 1',
    ]) {
      expect(ask(line)).toMatch(/^Bad arguments/);
    }
    expect(monitor.machine.readWord(0x500)).toBe(0);
  });

  it('enter and fill change memory, and dump shows it and goes on', () => {
    ask('fill 1fffe 4 2a');
    ask('enter 2000:2 41 0');
    expect(ask('dump 1fffe 6')).toBe(`1000:FFFE  2A 2A 2A 2A 41 00${' '.repeat(32)}****A.\n`);
    expect(ask('d')).toMatch(/^2000:0004 .*\n(.*\n){6}2000:0074 .*\n$/);
  });

  it('registers shows and changes what the program will have', () => {
    ask('r si 1234');
    expect(ask('registers')).toMatch(/ SI=1234 DI=0000\n.* CS=0000 IP=0400 FL=F202\n$/);
  });

  it('in and out reach ports', () => {
    ask('outw ff52 1234');
    expect([ask('inw ff52'), ask('in ff52')]).toEqual(['1234\n', '34\n']);
    ask('out ff52 56');
    expect(monitor.machine.register('T0CMPA')).toBe(0x56);
  });

  it('step runs one instruction, and a whole call as one', () => {
    ask('e 400 b4 2 b2 41 cd 21 43');
    expect(ask('step')).toMatch(/^AX=0200 .* DX=0000 .*\n.* IP=0402 FL=F202/);
    expect(ask('s')).toContain('IP=0404');
    expect(ask('s')).toMatch(/^AAX=0241 BX=0000 .*\n.* IP=0406/);
    expect(ask('s 40:6')).toMatch(/BX=0001 .*\n.* CS=0040 IP=0007/);
  });

  it('a breakpoint stops each time round a loop, and leaves the code as it was', () => {
    ask('e 400 43 83 fb 03 75 fa b8 09 4c cd 21'); // inc bx until it is 3, then end with 9
    ask('breakpoint 40:0');
    ask('b 400');
    expect(ask('b')).toBe('0040:0000\n');
    expect(ask('go')).toMatch(/Breakpoint at 0000:0400\n.*BX=0001/);
    expect(ask('g')).toContain('BX=0002');
    expect(monitor.machine.readWord(0x400)).toBe(0x8343);
    ask('clear');
    expect(ask('g')).toBe('\nEnded with status 9\n');
  });

  it('a byte that the program writes over a breakpoint stays', () => {
    ask('e 400 c6 06 00 05 42 cc'); // mov byte [500h], 42h; int 3
    ask('e 500 90');
    ask('b 500');
    ask('g');
    expect(monitor.machine.readMemory(0x500, 1)).toEqual(code('42'));
  });

  it("go passes a breakpoint that lies on the program's own INT 3", () => {
    ask('e 400 90 cc');
    ask('b 401');
    expect(ask('g')).toContain('Breakpoint at 0000:0401');
    expect(ask('g')).toContain('Breakpoint (interrupt 03h) at 0000:0402');
  });

  it('go and step take a REP whole, but a LOOP to itself once', () => {
    ask('e 400 90 f3 aa b1 05 f3 aa b1 05 e2 fe');
    for (const line of ['r di 600', 'r cx 5', 'b 401', 'b 405', 'g']) ask(line);
    expect(ask('g')).toMatch(/Breakpoint at 0000:0405\n.* DI=0605/);
    expect(ask('s')).toMatch(/ CX=0000 .* DI=060A\n.* IP=0407/);
    ask('s');
    expect(ask('s')).toMatch(/ CX=0004 .*\n.* IP=0409/);
  });

  it('going on from a breakpoint on PUSHF leaves no trap flag for POPF', () => {
    ask('e 400 90 9c 9d 90 90 b8 07 4c cd 21');
    ask('b 401');
    ask('g');
    expect(ask('g')).toBe('\nEnded with status 7\n');
  });

  it("a step enters the program's own handler, and leaves no trap flag for its IRET", () => {
    ask('e 180 0 5 0 0');
    ask('e 500 cf');
    ask('e 400 cd 60 90 90 b8 07 4c cd 21');
    expect(ask('s')).toContain('IP=0500');
    expect(ask('g')).toBe('\nEnded with status 7\n');
  });

  it('a step of POPF or IRET changes nothing else on the stack', () => {
    ask('e 600 02 f0 10 04 00 00 02 f0 ff ff ff ff ff ff');
    ask('e 400 9d cf');
    for (const line of ['r ss 0', 'r sp 600']) ask(line);
    expect([ask('s'), ask('s')].map((text) => /IP=(\w+)/.exec(text)?.[1])).toEqual([
      '0401',
      '0410',
    ]);
    expect(monitor.machine.readMemory(0x608, 6)).toEqual(code('FF FF FF FF FF FF'));
  });

  it.each([
    ['POPF', '1f 9d', '00 00 02 f0', '0402'],
    ['IRET', '07 1f cf', '00 00 00 00 10 04 00 00 02 f0', '0410'],
  ])('a step of a segment load takes %s too, and spares the stack', (_name, bytes, stack, ip) => {
    ask('f 600 20 ff');
    for (const line of [`e 400 ${bytes}`, `e 600 ${stack}`, 'r ss 0', 'r sp 600']) ask(line);
    expect(ask('s')).toContain(`IP=${ip}`);
    const above = monitor.machine.readMemory(0x600 + code(stack).length, 6);
    expect(above).toEqual(code('FF FF FF FF FF FF'));
  });

  it('a step of a segment load takes PUSHF too, and leaves no trap flag for POPF', () => {
    ask('e 400 8e c0 9c 9d 90 90 b8 07 4c cd 21');
    expect(ask('s')).toContain('IP=0403');
    expect(ask('g')).toBe('\nEnded with status 7\n');
  });

  it.each([
    ['an unused opcode', '18', '63 c0'],
    ['an ESC opcode', '1c', 'd8 c0'],
  ])("a step of %s enters the program's own handler", (_name, vector, bytes) => {
    monitor.machine.silence({ code: 'undefined-instruction' });
    for (const line of [`e ${vector} 0 5 0 0`, 'e 500 b8 07 4c cd 21', `e 400 ${bytes}`]) ask(line);
    expect(ask('s')).toContain('IP=0500');
  });

  it('a step of a far call to the monitor, or of an FNINIT, is one step', () => {
    // pushf; call far [84h]; fninit; inc bx
    ask('e 400 9c ff 1e 84 00 db e3 43');
    for (const line of ['r ax 200', 'r dx 41', 's']) ask(line);
    expect(ask('s')).toMatch(/^AAX=0241 .*\n.* CS=0000 IP=0405 FL=F202/);
    expect(ask('s')).toMatch(/ BX=0000 .*\n.* IP=0407 FL=F202/);
  });

  describe("with the program's own interrupt waiting", () => {
    /** Timer 0 runs out once, after 1 µs. */
    const request = () => ask('outw ff56 e000');
    beforeEach(() => {
      // The handler counts in SI, and writes EOI.
      ask('e 20 0 5 0 0');
      ask('e 500 46 50 52 ba 22 ff b8 08 00 ef 5a 58 cf');
      for (const line of ['outw ff50 0', 'outw ff52 a', 'outw ff54 0']) ask(line);
    });

    it('go and step serve it, and still run the instruction', () => {
      ask('e 400 90 43 43 eb fc');
      ask('b 401');
      ask('g');
      request();
      expect(ask('g')).toMatch(/Breakpoint at 0000:0401\n.*BX=0002 .* SI=0001/);
      request();
      expect(ask('s')).toMatch(/BX=0003 .* SI=0002 .*\n.* IP=0402/);
    });

    it('a call that it stopped still gets its key', () => {
      ask('e 400 b4 08 cd 21 b4 4c cd 21');
      ask('b 50c');
      ask('outw ff52 ffff'); // 6.6 ms, by when the call waits
      request();
      expect(ask('g')).toContain('Breakpoint at 0000:050C');
      monitor.machine.console.send('g\r');
      expect(monitor.machine.run({ seconds: 0.02 })).toBe('limit');
      expect(monitor.paste('A')).toBe('\nEnded with status 65\n');
    });
  });

  describe('NMI', () => {
    function pulse(): void {
      monitor.machine.setPin('NMI', 'high');
      monitor.machine.run({ clocks: 10 });
      monitor.machine.setPin('NMI', 'low');
    }
    function start(line: string): void {
      monitor.machine.console.send(`${line}\r`);
      monitor.machine.run({ seconds: 0.005 });
    }

    it("at the prompt leaves the program's registers, and the line being typed", () => {
      ask('r si 1234');
      const before = ask('r');
      monitor.machine.console.send('reg');
      monitor.machine.run({ seconds: 0.005 });
      pulse();
      expect(monitor.paste('\r')).toBe(`\n${before}`);
    });

    it('from a bouncing button stops the program once, where it was', () => {
      ask('e 400 eb fe');
      start('g');
      for (let n = 0; n < 5; n++) {
        pulse();
        monitor.machine.run({ seconds: 0.0001 });
      }
      monitor.machine.run({ until: '> ', seconds: 1 });
      expect(monitor.machine.console.text.match(/NMI.*/g)).toEqual([
        'NMI (interrupt 02h) at 0000:0400',
      ]);
      expect(ask('r')).toContain('CS=0000 IP=0400');
    });

    it('in a call that is being stepped leaves no trap flag for its return', () => {
      ask('e 400 cd 21 b4 4c cd 21');
      ask('r ax 800');
      start('s');
      pulse();
      expect(monitor.paste('')).toContain('NMI (interrupt 02h) at FC00:');
      start('g');
      expect(monitor.paste('A')).toBe('\nEnded with status 65\n');
    });

    it("whose handler faults at the prompt leaves the program's registers", () => {
      for (const line of ['e 8 0 5 0 0', 'e 500 cd 61']) ask(line);
      const before = ask('r');
      pulse();
      expect(monitor.paste('')).toMatch(/^\nUnserved interrupt 61h, .* at 0000:0500\n/);
      expect(ask('r')).toBe(before);
    });
  });

  it('there are four breakpoints, in RAM', () => {
    expect(ask('b f0000')).toMatch(/must be in the program's RAM/);
    for (const at of [500, 501, 502, 503]) expect(ask(`b ${at}`)).toBe('');
    expect(ask('b 504')).toMatch(/All 4/);
  });

  it('a fault comes back to the prompt', () => {
    ask('e 500 cd 61');
    expect(ask('g 500')).toMatch(/Unserved interrupt 61h, function 00h, at 0000:0500\nAX=/);
  });

  it('a HEX file pasted in one go is loaded, and go starts it', () => {
    const data = Uint8Array.from({ length: 2040 }, (_, n) => n * 7);
    data.set(code('B8 C8 4C CD 21'), 4);
    const rows = Array.from({ length: 8 }, (_, n) =>
      record(0, n * 255, data.subarray(n * 255, n * 255 + 255)),
    );
    const file = [record(2, 0, code('1234')), ...rows, record(3, 0, code('1234 0004')), END];
    expect(monitor.paste(file.join(''))).toBe('\nLoaded. CS:IP is 1234:0004\n');
    expect(monitor.machine.readMemory(0x12340, data.length)).toEqual(data);
    expect(ask('g')).toContain('status 200');
  });

  it('load takes linear records too, and Ctrl-C cancels', () => {
    const file =
      record(4, 0, code('0002')) + record(0, 0x10, [7]) + record(5, 0, code('0002 0010'));
    expect(monitor.paste(`load\r${file}${END}`)).toContain('CS:IP is 2000:0010');
    expect(monitor.machine.readWord(0x20010)).toBe(7);
    expect(monitor.paste('l\r:10\x03')).toMatch(/Ctrl-C.\n$/);
  });

  it.each([
    ['wraps in its segment after type 02', [record(2, 0, code('1000'))], 0x1ffff, 0x10000],
    ['runs on after type 04', [record(2, 0, code('1000')), record(4, 0, [0, 2])], 0x2ffff, 0x30000],
    ['runs on after neither', [], 0xffff, 0x10000],
  ])('a record at offset FFFFh %s', (_title, bases, ...places) => {
    monitor.paste([...bases, record(0, 0xffff, [1, 2]), END].join(''));
    expect(places.map((at) => monitor.machine.readMemory(at, 1)[0])).toEqual([1, 2]);
  });

  it.each([
    [record(5, 0, code('0010 0500')), "lies outside the program's RAM"],
    [':0105000001ff\r\n', 'has a bad digit or checksum'],
    [':0105\r\n', 'has a bad digit or checksum'],
    [record(0, 0x3ff, [1]), "lies outside the program's RAM"],
    [record(2, 0, new Uint8Array(28)), 'is not plain Intel HEX'],
  ])('a bad record %j is named, and the rest is skipped', (bad, cause) => {
    const file = record(0, 0x600, [1]) + bad + record(0, 0x601, [2]) + END;
    expect(monitor.paste(file)).toBe(`\nRecord 2 ${cause}; the rest was not loaded.\n`);
    expect(monitor.machine.readWord(0x600)).toBe(1);
  });
});
