// The real GDB against the real command, with the console on a socket.
import { once } from 'node:events';
import { connect } from 'node:net';
import { needs } from '@am186/workspace/outside-tools';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { Running, start } from '../command.fixture.js';
import { at, TALLY } from './debug.fixture.js';

beforeEach((context) => needs(context, 'gdb'));

async function serve() {
  const run = start('run', TALLY, '--serial', 'tcp:0', '--gdb', '0');
  let notes = '';
  run.child.stderr.on('data', (text) => {
    notes += text;
  });
  while (!notes.includes('waiting for a client')) {
    const next = await Promise.race([once(run.child.stderr, 'data'), run.ended]);
    if (!Array.isArray(next)) throw new Error(`the command ended: ${next.stderr}`);
  }
  const [gdbPort, consolePort] = [...notes.matchAll(/127\.0\.0\.1:(\d+)/g)].map(
    ([, port]) => +port,
  );
  return {
    run,
    gdb(...commands: string[]): Running {
      const all = [`target remote :${gdbPort}`, ...commands].flatMap((one) => ['-ex', one]);
      return new Running('gdb', ['-nx', '-batch', ...all]);
    },
    /** Sends input, and returns all output until the run ends. */
    async converse(typed: string): Promise<string> {
      const socket = connect(consolePort, '127.0.0.1').setEncoding('latin1');
      onTestFinished(() => void socket.destroy());
      socket.write(typed);
      let text = '';
      for await (const piece of socket) text += piece;
      return text;
    },
  };
}

it("a client's key meets GDB's breakpoint, and going back sends the client nothing twice", async () => {
  const { run, gdb, converse } = await serve();
  const seen = converse('a.');
  const { stdout: said } = await gdb(
    ...[`break *${at('got')}`, 'continue', 'p/c $al', 'delete', 'continue'],
    ...['reverse-continue', 'p/x $pc', 'continue', 'continue'],
  ).ended;
  expect(said).toMatch(/\$1 = 97 'a'.*\$2 = 0xffff0.*exited normally/s);
  expect(await seen).toBe('tally\r\na.');
  expect(await run.ended).toMatchObject({ status: 0, stdout: '' });
});

it('GDB may come before the client, who still gets all of the output', async () => {
  const { run, gdb, converse } = await serve();
  const session = gdb('p/x $pc', 'shell echo attached', 'continue', 'continue');
  await session.printed('attached');
  expect(await converse('.')).toBe('tally\r\n.');
  expect((await session.ended).stdout).toMatch(/\$1 = 0xffff0.*exited normally/s);
  expect((await run.ended).status).toBe(0);
});

it('GDB can kill a run that still waits for its client', async () => {
  const { run, gdb } = await serve();
  await gdb('kill').ended;
  expect(await run.ended).toMatchObject({ status: 0, stdout: '' });
});
