import { execFileSync } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { needs } from '@am186/workspace/outside-tools';
import { expect, it } from 'vitest';
import { am186, SCRATCH, scratchFile, start } from '../command.fixture.js';
import { at, TALLY, TALLY_MAP } from './debug.fixture.js';

const SOURCE = `int main(void) {
  if (has_arguments())
    return 1;
  return 0;
}
void unused(void) {}
`;
// biome-ignore format: one row for each line of the source
const PROGRAM = Uint8Array.of(
  0x80, 0x3e, 0x80, 0, 0, 0x74, 5, // cmp byte [80h], 0; je line 4
  0xb8, 1, 0x4c, 0xcd, 0x21,
  0xb8, 0, 0x4c, 0xcd, 0x21,
  0xc3,
);
const MAP = `
 Start  Stop   Length Name               Class
 00000H 00111H 00112H _TEXT              CODE

  Address         Publics by Value

 0000:0100       _main
 0000:0111       _unused

Line numbers for PICK.OBJ(PICK.C) segment _TEXT

     2 0000:0100     3 0000:0107     4 0000:010C     6 0000:0111

Program entry point at 0000:0100
`;
scratchFile('pick.c', SOURCE);
const RUN = ['run', scratchFile('pick.com', PROGRAM), '--symbols', scratchFile('pick.map', MAP)];
const read = (name: string) => readFileSync(join(SCRATCH, name), 'utf8');

it('runs add to one file, even in parallel, and genhtml and lcov read it', async (context) => {
  const first = await am186(...RUN, '--coverage', 'pick.info');
  expect(first).toEqual({
    status: 0,
    stdout: '',
    stderr:
      'am186: coverage in pick.info: 2 of 4 lines (50.0%), 1 of 2 functions (50.0%), 1 of 2 branches (50.0%)\n',
  });
  scratchFile('first.info', read('pick.info'));
  const others = await Promise.all(
    [1, 2].map(() => am186(...RUN, '--coverage', 'pick.info', '--args', 'x')),
  );
  expect(others[1]).toMatchObject({ status: 1, stderr: expect.stringContaining('earlier runs') });
  expect(read('pick.info').match(/^(SF|DA|BRDA|FNDA):.*/gm)).toEqual([
    `SF:${join(realpathSync(SCRATCH), 'pick.c')}`,
    ...['FNDA:3,_main', 'FNDA:0,_unused', 'BRDA:2,5,0,1', 'BRDA:2,5,1,2'],
    ...['DA:2,3', 'DA:3,2', 'DA:4,1', 'DA:6,0'],
  ]);

  needs(context, 'genhtml');
  const tool = (name: string, args: string) =>
    execFileSync(name, args.split(' '), { cwd: SCRATCH, encoding: 'utf8' });
  const totals = /\(3 of 4 lines\).*\(1 of 2 functions\).*\(2 of 2 branches\)/s;
  expect(tool('genhtml', '--branch-coverage first.info pick.info -o html')).toMatch(totals);
  const [page] = tool('find', 'html -name pick.c.gcov.html').split('\n');
  expect(read(page)).toMatch(/ 4 : +if \(has_arguments/);
  const add = '--rc lcov_branch_coverage=1 -a first.info -a pick.info -o sum.info';
  expect(tool('lcov', add)).toMatch(totals);
  expect(read('sum.info')).toContain('DA:4,2\n');
});

it.for([
  [['pick.c'], 'pick.c: line 1 is not part of a coverage file, so --coverage cannot add to it'],
  [['pick.map'], 'that would overwrite pick.map, which this run uses'],
  [['no/such.info'], 'no/such.info: cannot be written'],
  [['both', '--vcd', 'both'], 'that would overwrite both, which this run uses'],
] as const)('--coverage %s is refused before the run', async ([args, message]) => {
  const outcome = await am186(...RUN, '--coverage', ...args);
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect([read('pick.c'), read('pick.map')]).toEqual([SOURCE, MAP]);
});

it('Ctrl-C leaves the file, which lists addresses if there are no lines', async () => {
  const running = start('run', TALLY, '--symbols', TALLY_MAP, '--coverage', 'ran.txt');
  await running.printed('tally');
  running.child.kill('SIGINT');
  expect(await running.ended).toMatchObject({
    status: 'SIGINT',
    stderr: expect.stringContaining('bytes of code ran; there are no source lines'),
  });
  expect(read('ran.txt')).toMatch(new RegExp(`^${at('start').slice(2)}-\\w{5}  start$`, 'im'));
});

it('info and --coverage say why an image has no lines, and a plain run does not read them', async () => {
  const sample = '../../../../packages/images/samples/lines/lines.elf';
  const content = readFileSync(new URL(sample, import.meta.url));
  const longAt = (at: number) => content.readUInt32LE(at);
  const headers = Array.from({ length: content[48] }, (_, n) => longAt(32) + 40 * n);
  const names = longAt(headers[content[50]] + 16);
  const name = content.indexOf('.debug_line\0', names) - names;
  const [header] = headers.filter((at) => longAt(at) === name);
  // A unit's version follows its length.
  content[longAt(header + 16) + 4] = 6;
  const file = scratchFile('version-6.elf', content);
  const [info, covered, plain] = await Promise.all([
    am186('info', file),
    am186('run', file, '--for', '1ms', '--coverage', 'version-6.txt'),
    am186('run', file, '--for', '1ms'),
  ]);
  const note = /version-6\.elf: its source lines are left out: .* DWARF version 6/;
  expect([info, covered, plain].map(({ stderr }) => note.test(stderr))).toEqual([
    true,
    true,
    false,
  ]);
});
