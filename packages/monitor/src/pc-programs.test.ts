import { readFileSync } from 'node:fs';
import { BOARDS, type BoardDefinition, Machine } from '@am186/system';
import { decodeSnapshot } from '@am186/system/snapshot-file';
import { describe, expect, it } from 'vitest';
import { exitStatus, loadUnderMonitor, pcHardware } from './index.js';
import { assembled, CHIPS, code, com, launch } from './monitor.fixture.js';

/** Prints an exclamation mark, and ends with status 5. */
const HELLO = 'B4 02 B2 21 CD 21 B8 05 4C CD 21';

function finish(machine: Machine) {
  expect(machine.run({ seconds: 6 })).toBe('halted');
  expect(machine.diagnostics).toEqual([]);
  return [machine.console.text, exitStatus(machine)];
}

describe.each([...CHIPS, 'am186em', 'am188em'])('%s', (chip) => {
  it('the BIOS ticks 91 times in five seconds, and calls 1Ch each time', () => {
    const { machine } = launch(assembled('ticks'), { chip });
    expect(finish(machine)).toEqual(['', 91]);
    expect(machine.seconds).toBeCloseTo(5, 2);
  });

  it("a delay by a PC's timer takes its time, and the 8087's latch is quiet", () => {
    const { machine } = launch(assembled('pc-timer'), { chip });
    expect(finish(machine)).toEqual(['', 0]);
    expect(machine.seconds).toBeGreaterThan(0.1);
    expect(machine.seconds).toBeLessThan(0.103);
  });
});

it("the tick does not call 1Ch where Intel's 8087 emulator has taken it", () => {
  expect(finish(launch(assembled('emulated-8087')).machine)).toEqual(['', 0]);
});

it('libraries that would write to video memory use the BIOS', () => {
  expect(finish(launch(assembled('direct-video')).machine)).toEqual(['cpp\r\n', 0]);
});

it('Turbo Pascal 3 leaves the speaker alone, prints plainly, and loses no key', () => {
  const { machine } = launch(assembled('type-ahead'));
  machine.console.send('AB');
  expect(finish(machine)).toEqual(['>', 0x41]);
});

it('a key that comes at any moment of a call is read as it was sent', () => {
  // Starts the monitor listening with 0Bh, and halts. Then it reads a key with 08h, and halts.
  const { machine } = launch(com('B4 0B CD 21 FA F4 FB B4 08 CD 21 FA F4'));
  machine.run({ seconds: 1 });
  const { regs } = machine.cpu;
  const { cs, ip } = regs;
  machine.writeMemory(cs * 16 + 0x200, code('90'.repeat(2000)));
  // A frame takes 3,520 clocks. NOPs pass more and more of them before the call.
  for (let delay = 4; delay < 3600; delay += 4) {
    const key = 1 + (delay % 251);
    machine.console.send(Uint8Array.of(key));
    regs.ip = 0x200;
    machine.run({ clocks: delay });
    regs.ip = ip;
    machine.run({ seconds: 1 });
    expect(regs.al, `after ${delay} clocks`).toBe(key);
  }
});

it.each([
  ['w', '11h from the watchdog timer'],
  ['t', '12h from timer 1'],
  ['d', '0Ah from DMA channel 0'],
])('an unserved hardware interrupt names its source: %s', (args, source) => {
  const [text, status] = finish(launch(assembled('unserved-source'), { args }).machine);
  expect([text, status]).toEqual([expect.stringContaining(`interrupt ${source} at `), 255]);
});

it("a call to the BIOS's disk service says what the program needs", () => {
  const [text] = finish(launch(com('CD 13')).machine);
  expect(text).toContain("The program needs a PC's disk drives.\r\n");
});

it.each([
  ['E4 40', 'timer'],
  ['E6 61', 'speaker'],
  ['BA DA 03 EC', 'video adapter'],
  ['68 00 B8 1F A2 00 00', 'video memory'],
  ['BA 00 03 EC', undefined],
])("the diagnostic of %s is attributed to a PC's %s", (digits, name) => {
  const { machine } = launch(com(`${digits} CD 20`));
  const names: unknown[] = [];
  machine.onDiagnostic((diagnostic) => names.push(pcHardware(machine, diagnostic)));
  machine.run({ seconds: 1 });
  expect(names).toEqual([name]);
});

describe('what ran under 0.1.0', () => {
  it('a program that needs all of the RAM goes without the BIOS data', () => {
    // From 400h: two headers and the environment, the PSP, the program, and 256 bytes of stack.
    const size = 0x7800 - 0x440 - 0x100 - 0x100;
    const program = com(HELLO.padEnd(HELLO.length + 2 * (size - 11), '0'));
    const { machine, psp } = launch(program, { board: 'minimal' });
    expect([psp, ...finish(machine)]).toEqual([0x44, '!', 5]);
  });

  it('a plain image keeps 400h, and the ROM up to FDFFFh', () => {
    const machine = new Machine();
    const segments = [
      { address: 0x400, bytes: new Uint8Array(256) },
      { address: 0xfc000, bytes: code(`B9 40 00 F4 E2 FD ${HELLO}`) }, // first, 64 ticks in HLT
    ];
    loadUnderMonitor(machine, { format: 'intel-hex', segments, entry: { cs: 0xfc00, ip: 0 } });
    expect(finish(machine)).toEqual(['!', 5]);
    expect(machine.readMemory(0x400, 256)).toEqual(new Uint8Array(256));
  });

  it('a ROM of 8 KB is enough', () => {
    const Rom = new Machine().device('rom').constructor;
    const board: BoardDefinition = {
      name: 'small',
      build(builder) {
        const rom = Reflect.construct(Rom, [builder.context('rom'), { size: 8192 }]);
        const attach: typeof builder.attach = (part, place) =>
          builder.attach(part.name === 'rom' ? rom : part, place);
        BOARDS[0].build({ ...builder, attach });
      },
    };
    expect(finish(launch(com(HELLO), { board }).machine)).toEqual(['!', 5]);
  });

  it('its snapshot of a program that waits for a key resumes, and ends with the status', () => {
    const file = readFileSync(new URL('../firmware/programs/key-0.1.0.snap', import.meta.url));
    const machine = Machine.restore(decodeSnapshot(file));
    // The program echoes a key with 01h, and ends with it as the status.
    machine.console.send('*');
    expect(finish(machine)).toEqual(['*', 42]);
  });
});
