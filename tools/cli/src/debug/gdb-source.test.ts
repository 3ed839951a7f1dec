// Source-level debugging with the real GDB. Expected lines and values follow from the sources.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { needs } from '@am186/workspace/outside-tools';
import { beforeEach, expect, it } from 'vitest';
import { SCRATCH, scratchFile } from '../command.fixture.js';
import { at, TALLY, TALLY_MAP } from './debug.fixture.js';
import { converse } from './gdb.fixture.js';

const [AS, LD] = ['as', 'ld'].map((tool) => `x86_64-linux-gnu-${tool}`);

beforeEach((context) => needs(context, 'gdb'));

/** Matches GDB's stops at these source lines, in order, with no other stop and no signal. */
function lines(...numbers: number[]): RegExp {
  const other = '(?:(?!\\d+\\t|Program).*\\n)*';
  return new RegExp(`^${numbers.map((line) => `${other}${line}\\t.*`).join('\\n')}$`);
}

/** Matches a whole backtrace, from a pattern for the end of each frame's line. */
function frames(...ends: string[]): RegExp {
  return new RegExp(`(?:^|\\n)${ends.map((end, n) => `#${n} .*${end}`).join('\\n')}$`);
}

const inFw = (name: string, line: number) => `${name} \\(\\) at .*fw.c:${line}`;

function buildSample(): string[] {
  cpSync(new URL('samples', import.meta.url), SCRATCH, { recursive: true });
  execFileSync(AS, ['--32', 'fw.s', '-o', 'fw.o'], { cwd: SCRATCH });
  execFileSync(LD, ['-m', 'elf_i386', '-T', 'fw.ld', 'fw.o', '-o', 'fw.elf'], { cwd: SCRATCH });
  return ['fw.elf'];
}

it('GDB steps through the source of a ROM in both directions, under a timer tick', (context) => {
  needs(context, AS, LD);
  return converse(buildSample(), [
    ['tbreak main; continue', /^Temporary breakpoint 1 at .*\n\nTemporary .*\n25\t.*$/],
    ['list 3,4', /^3\tstatic int leaf\(int n\) {\n4\t {2}total \+= n;$/],
    ['info line fw.c:26', /Line 26 of .* starts at address 0xf00\w+ <main\+11>/],
    ['x/i $pc', /push +\$0x5$/],
    ['step; step', lines(8, 4)],
    ['backtrace', frames(inFw('sub_F00\\w+', 4), inFw('middle', 8), inFw('main', 25))],
    ['up; print *(short *)($ss * 16 + $ebp + 6)', /\n8\t.*\n\$\d+ = 5$/],
    ['finish; next', lines(25, 26)],
    ['print total; print &total', /= 11\n.*\(int \*\) 0x1200\b/],
    ['step; next; step; next', lines(12, 13, 12, 13)],
    // Over the recursion, and back.
    ['next; reverse-next; next', lines(14, 13, 14)],
    ['backtrace', frames(inFw('depth', 14), inFw('depth', 13), inFw('main', 26))],
    ['reverse-finish; backtrace', frames(inFw('depth', 13), inFw('main', 26))],
    ['finish; next', lines(26, 27)],
    ['step; step; step', lines(28, 29, 30)],
    ['print ticks > 5', /= 1$/],
    ['reverse-step; reverse-step; reverse-next', lines(29, 28, 27)],
    ['nexti; nexti', lines(28, 29)],
    ['reverse-nexti; reverse-nexti', lines(28, 27)],
    ['until 30; break', /\n30\t/],
    // GDB's own reading of this prologue ends in the line after.
    ['step', /\n17\t.*$/],
    ['print total', /= 11$/],
    ['finish; next; next; until', lines(31, 32, 31, 33)],
    ['print total', /= 16$/],
    ['delete; watch total; reverse-continue', /Old value = 16\nNew value = 15\n.*\n32\t/],
    ['delete; set var total = -7; print total', /= -7$/],
    // A write and then a jump are not taken for a `load`, which would reset.
    ['set var total = 9; tbreak 34; jump 32; print total', /\n34\t.*\n.*= 10$/],
  ]);
});

it('GDB shows interrupts, stops at ports, interrupts and diagnostics, and loads', (context) => {
  needs(context, AS, LD);
  const tick = ['<interrupt> \\(source=.*"timer 2, type 13h"\\)', '<signal handler called>'];
  const service = frames('service \\(\\)', 'sub_F\\w+ \\(\\)', 'library \\(\\)', inFw('main', 27));
  const noAnswer = /^Stop 3: diagnostic no-answer\n.*fw.c:33\): warning: port 0300h.*\n/;
  return converse(buildSample(), [
    ['tbreak fw.c:29; continue; stepi; break on_tick; continue', /\n21\t.*$/],
    ['backtrace', frames(inFw('on_tick', 21), ...tick, inFw('main', 29))],
    ['monitor symbol', /^0xf00\w+ {2}on_tick\+1h, fw.c:21$/],
    ['finish; reverse-continue; delete', /\n29\t.*Breakpoint 2.*\n21\t[^\n]*$/s],
    ['monitor watch FF22; continue', /\nStop 1: a write to port FF22h\n.*\n23\t[^\n]*$/s],
    ['reverse-continue; x/i $pc', /out +%ax,\(%dx\)$/],
    ['monitor delete 1; finish', /\n29\t.*$/],
    ['monitor catch interrupt 21h; monitor catch diagnostic no-answer', /^Stop 2: interrupt 21h\n/],
    ['monitor stops', /^Stop 2: interrupt 21h\nStop 3: diagnostic no-answer$/],
    ['continue', noAnswer],
    ['reverse-continue; x/i $pc', /^Stop 3.*in +\(%dx\),%ax$/s],
    ['reverse-continue', /^Stop 2: interrupt 21h, at .*fw.c:28\)\n.*\n28\t/s],
    ['reverse-continue; continue; backtrace', service],
    ['monitor delete 2; continue', noAnswer],
    ['monitor delete; monitor catch interrupt 13; reverse-continue; continue', /\n20\t.*$/],
    ['monitor delete; monitor stops', /^None.$/],
    // The first run has left 16 in `total`.
    ['load fw.elf; tbreak middle; continue; print total', /\n8\t.*\n\$\d+ = 0$/],
    ['load; tbreak main; continue', lines(25)],
    ['file fw.elf; stepi', /^GDB misreads .* file target:\/am186\/symbols$/m],
    ['file target:/am186/symbols; tbreak depth; continue; x/i $pc', /0x4\(%bp\),%ax$/],
    ['load; file fw.elf; stepi', /misreads/],
    ['tbreak roomy; continue', /^(?!.*misreads).*now reads.*\n17\t[^\n]*$/s],
    ['backtrace', frames(inFw('roomy', 17), inFw('main', 30))],
  ]);
});

it.each([
  { what: 'no symbols', symbols: [], name: 'sub_FFEA9' },
  { what: 'only labels', symbols: ['--symbols', TALLY_MAP], name: 'add_five' },
])('with $what, GDB knows the callers', async ({ symbols, name }) => {
  const pc = (label: string) => new RegExp(`= ${at(label)}$`);
  const address = (label: string) => `0x000${at(label).slice(2)} in .*`;
  await converse(
    [TALLY, ...symbols],
    [
      [`advance *${at('again')}; nexti; p/x $pc`, pc('called')],
      ['reverse-nexti; p/x $pc', pc('again')],
      [`break ${name}; continue; stepi; delete; p/x $pc`, pc('added')],
      ['backtrace', frames(`${name} \\(\\)`, address('called'), '<start> \\(\\)')],
      ['finish; p/x $pc', pc('called')],
      [`until *${at('fill')}; p/x $pc`, pc('fill')],
      // With no lines, a step enters a handler.
      [`tbreak *${at('on_tick')}; continue; reverse-stepi; stepi; p/x $pc`, pc('on_tick')],
    ],
  );
});

// biome-ignore format: one line for each line of the source
const PROGRAM = [
  [0xe8, 0x05, 0x00, 0xb8, 0x03, 0x4c, 0xcd, 0x21], // 100h: call _main; mov ax,4C03h; int 21h
  [0x55, 0x8b, 0xec], // 108h, line 2: push bp; mov bp,sp
  [0xb4, 0x02, 0xb2, 0x21, 0xcd, 0x21], // 10Bh, line 3: mov ah,2; mov dl,'!'; int 21h
  [0xff, 0x06, 0x17, 0x01], // 111h, line 4: inc word [_counter]
  [0x5d, 0xc3], // 115h, line 5: pop bp; ret
  [41, 0], // 117h: _counter
].flat();
const SOURCE = "int counter = 41;\nmain() {\n  bdos(2, '!');\n  counter++;\n}\n";
const MAP = `
 Start  Stop   Length Name               Class
 00000H 00116H 00117H _TEXT              CODE
 00117H 00118H 00002H _DATA              DATA

  Address         Publics by Value

 0000:0108       _main
 0000:0117       _counter

Line numbers for MAIN.OBJ(C:\\SRC\\MAIN.C) segment _TEXT

     2 0000:0108     3 0000:010B     4 0000:0111     5 0000:0115

Program entry point at 0000:0100
`;

it("GDB debugs a program under the monitor from a linker's map", async () => {
  scratchFile('MAIN.C', SOURCE);
  const program = scratchFile('main.com', Uint8Array.from(PROGRAM));
  const { stdout } = await converse(
    [program, '--symbols', scratchFile('main.map', MAP)],
    [
      ['print counter', /= 41$/],
      ['step; print $ip', /= 256$/],
      ['tbreak main; continue', /\n3\t {2}bdos/],
      ['step; reverse-next', lines(4, 3)],
      ['monitor catch interrupt 21; continue; backtrace', frames('<monitor> \\(\\)', 'MAIN.C:3')],
      ['monitor delete; tbreak main.c:5; continue; print counter', /MAIN.C:5\n5\t}\n.*= 42$/],
      ['load; tbreak MAIN.C:4; continue; print counter', /\n4\t.*\n.*= 41$/],
      ['continue', /The program has ended with status 3/],
    ],
  );
  expect(stdout).toMatch(/!$/);
});
