import { needs } from '@am186/workspace/outside-tools';
import { beforeEach, expect, test } from 'vitest';
import { firmware, PROMPT, Running, scratchFile } from '../command.fixture.js';

beforeEach((context) => needs(context, 'script', 'stty'));

/** Runs `am186 run` on a pseudo-terminal, and prints the terminal's settings before and after. */
function atTerminal(args: string, nodeFlags = ''): Running {
  const command = `sh -c 'echo "pid $$"; exec node ${nodeFlags} "$AM186" run ${args}'`;
  const script = `stty -g; ${command}; echo "status $?"; stty -g`;
  return new Running('script', ['-qec', script, '/dev/null']);
}

/** Checks the status and that the terminal's settings were restored. Returns all its output. */
async function expectRestored(running: Running, status: number): Promise<string> {
  const { stdout } = await running.ended;
  const lines = stdout.trim().split(/\r*\n/);
  expect(lines[0]).toMatch(/^[\da-f]+:/);
  expect(lines.slice(-2)).toEqual([`status ${status}`, lines[0]]);
  return stdout;
}

test.for([
  ['Ctrl-]', '\x1d', 'status'],
  ['Ctrl-C', '\x03', 'am186: polling SPSTS for RDR'],
])('keys go to the firmware raw, and %s quits', async ([, key, next]) => {
  const running = atTerminal(firmware('echo'));
  await running.printed('press Ctrl-] or Ctrl-C to quit\r\n');
  // No Enter follows, and a cooked terminal would act on Ctrl-Z, Ctrl-D, Ctrl-S and CR.
  const keys = 'a\x1a\x04\x13\rb';
  running.child.stdin.write(keys);
  await running.printed(keys);
  running.child.stdin.write(key);
  expect(await expectRestored(running, 0)).toContain(`quit\r\n${keys}\r\n${next}`);
});

test("the monitor's prompt takes a program, key by key, and runs it", async () => {
  const running = atTerminal('--for 60s --strict');
  await running.printed(PROMPT);
  // mov ax, 1234h; int3. The second to last key erases a wrong digit.
  running.child.stdin.write('enter 400 B8 34 12 CCD\x7f\r');
  running.child.stdin.write('go 400\r');
  await running.printed('AX=1234');
  running.child.stdin.write('\x1d');
  expect(await expectRestored(running, 0)).toContain('> go 400');
});

test("a program's status comes through a terminal, which is restored", async () => {
  expect(await expectRestored(atTerminal(`${firmware('far.exe')} --for 60s`), 5)).toContain('ok');
});

test('a halt restores the terminal', async () => {
  expect(await expectRestored(atTerminal(firmware('halt')), 0)).toContain('done\r\n');
});

test('a terminal runs in real time, and a limit restores it', async () => {
  const shown = await expectRestored(atTerminal(`${firmware('idle')} --for 200ms --stats`), 0);
  expect(JSON.parse(shown.match(/\{.*\}/)?.[0] ?? '').hostSeconds).toBeGreaterThan(0.199);
});

test('a diagnostic has a line of its own, and the quit key works with --input', async () => {
  const running = atTerminal(`${firmware('idle')} --input /dev/null --until never`);
  await running.printed('[write-to-rom]\r\n');
  running.child.stdin.write('\x1d');
  expect(await expectRestored(running, 1)).toMatch(/idle\r\nFFF0:.*\r\nam186: the quit key/);
});

test.for([
  ['SIGHUP', 129],
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const)('%s restores the terminal', async ([signal, status]) => {
  const running = atTerminal('--for 60s');
  await running.printed(PROMPT);
  process.kill(Number(running.stdout.match(/pid (\d+)/)?.[1]), signal);
  await expectRestored(running, status);
});

test('an exception restores the terminal, and the statistics still come last', async () => {
  const fault = "globalThis.clearTimeout = () => { throw new Error('planted'); };";
  const running = atTerminal('--stats', `--require ./${scratchFile('fault.cjs', fault)}`);
  const shown = await expectRestored(running, 70);
  expect(shown).toMatch(/internal error: Error: planted[\s\S]*\n\{"clocks".*\r\nstatus/);
});
