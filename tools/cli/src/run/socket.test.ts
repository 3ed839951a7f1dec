import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Machine } from '@am186/system';
import { expect, onTestFinished, test } from 'vitest';
import { am186, firmware, type Running, scratchFile, start, stats } from '../command.fixture.js';
import { RunControl } from './control.js';
import { SocketConsole } from './socket.js';

/** Starts a run on a free port. */
async function serve(...args: string[]): Promise<{ run: Running; port: number }> {
  const run = start('run', '--serial', 'tcp:0', ...args);
  const [note] = await once(run.child.stderr, 'data');
  const port = /^am186: the console is on 127\.0\.0\.1:(\d+); waiting/.exec(note)?.[1];
  if (port === undefined) throw new Error(note);
  return { run, port: Number(port) };
}

class Client {
  readonly socket: Socket;
  readonly closed: Promise<unknown>;
  /** One character for each byte. */
  text = '';

  constructor(port: number) {
    this.socket = connect(port, '127.0.0.1').setEncoding('latin1');
    this.socket.on('data', (text) => {
      this.text += text;
    });
    this.closed = once(this.socket, 'close');
    onTestFinished(() => void this.socket.destroy());
  }

  async until(isDone: (text: string) => boolean): Promise<void> {
    while (!isDone(this.text)) {
      const hasClosed = await new Promise((resolve) => {
        this.socket.once('data', () => resolve(false));
        void this.closed.then(resolve.bind(null, true));
      });
      if (hasClosed) throw new Error(`closed after ${JSON.stringify(this.text.slice(-200))}`);
    }
  }

  async echoes(text: string): Promise<void> {
    this.socket.write(text);
    await this.until((seen) => seen.includes(text));
  }

  async leave(): Promise<void> {
    this.socket.destroy();
    await this.closed;
  }
}

const counting = (length: number, first = 0) =>
  Buffer.from(Uint8Array.from({ length }, (_, n) => first + n));

test('the run waits for a client, who gets all of the output; standard output gets none', async () => {
  const { stdout } = await am186('run', firmware('halt'), '--for', '1s');
  const { run, port } = await serve(firmware('halt'), '--for', '1s');
  await sleep(100);
  const client = new Client(port);
  await client.closed;
  expect(client.text).toBe(stdout);
  expect(await run.ended).toMatchObject({ status: 0, stdout: '' });
});

test("a client drives the monitor's prompt, leaves and comes back", async () => {
  const { run, port } = await serve('--for', '100s');
  const first = new Client(port);
  await first.until((text) => /\w.*\n> $/s.test(text));
  first.socket.write('enter 1000 12 34 56\r');
  await first.until((text) => /56\r\n> $/.test(text));
  await first.leave();

  const second = new Client(port);
  second.socket.write('dump 1000\r');
  await second.until((text) => text.endsWith('\n> '));
  expect(second.text).toMatch(/^dump .*12 34 56/s);
  run.child.kill('SIGTERM');
  expect(await run.ended).toMatchObject({ status: 'SIGTERM', stdout: '' });
});

test('a signal ends the wait for a client, before the first clock', async () => {
  const { run } = await serve(firmware('echo'), '--for', '1s', '--stats');
  run.child.kill('SIGTERM');
  const outcome = await run.ended;
  expect([outcome.status, stats(outcome).clocks]).toEqual(['SIGTERM', 0]);
});

test('the default speed is real', async () => {
  const { run, port } = await serve(firmware('idle'), '--for', '300ms', '--stats');
  await new Client(port).closed;
  expect(stats(await run.ended).hostSeconds).toBeGreaterThan(0.29);
});

test('every byte value goes both ways, after --input, and after the client stops sending', async () => {
  const first = ['--input', scratchFile('first.txt', 'first')];
  const { port } = await serve(firmware('echo'), '--for', '100s', ...first);
  const client = new Client(port);
  client.socket.end(counting(30_000));
  await client.closed;
  expect(client.text === `first${counting(30_000).toString('latin1')}`).toBe(true);
});

test('a client that sends more than the firmware reads is held back', async () => {
  const { port } = await serve(firmware('idle'), '--for', '100s');
  const { socket } = new Client(port);
  socket.write(Buffer.alloc(64 * 1024 * 1024));
  await sleep(500);
  expect(socket.writableLength).toBeGreaterThan(0);
});

test('a client that pauses loses no output', async () => {
  const { port } = await serve(firmware('flood'), '--for', '5s', '--speed', 'max');
  const client = new Client(port);
  client.socket.pause();
  await sleep(500);
  client.socket.resume();
  await client.closed;
  expect(client.text.length).toBeGreaterThan(500_000);
  expect(client.text === counting(client.text.length).toString('latin1')).toBe(true);
});

test('input outlives its client, and the next client gets what was printed meanwhile', async () => {
  const { run, port } = await serve(firmware('echo'), '--for', '100s');
  const first = new Client(port);
  await first.echoes('one');
  // Frozen, or the echo could reach the first client in the instant before it leaves.
  run.child.kill('SIGSTOP');
  await sleep(200);
  first.socket.write('two');
  await first.leave();
  run.child.kill('SIGCONT');
  await sleep(200);
  const second = new Client(port);
  await second.echoes('three');
  expect(second.text).toBe('twothree');
});

test('only the last 64 KiB is kept while no client is there', async () => {
  const serial = new SocketConsole(new Machine().console, new RunControl());
  const address = await serial.listen(0);
  const printed = Buffer.from(Array.from({ length: 30_000 }, (_, n) => n).join(' '));
  await new Promise((resolve) => serial.output.write(printed, resolve));
  const client = new Client(Number(address.split(':')[1]));
  await client.until((text) => text.endsWith(' 29999'));
  expect(client.text === printed.subarray(-0x10000).toString()).toBe(true);
});

test('the run goes on while no client is there', async () => {
  const { run, port } = await serve(firmware('flood'), '--for', '2s', '--stats');
  const client = new Client(port);
  await client.until((text) => text !== '');
  await client.leave();
  expect(stats(await run.ended).seconds).toBeCloseTo(2, 5);
});

test('a second client replaces the first', async () => {
  const { port } = await serve(firmware('echo'), '--for', '100s');
  const first = new Client(port);
  await first.echoes('one');
  const second = new Client(port);
  await first.closed;
  await second.echoes('two');
  expect([first.text, second.text]).toEqual(['one', 'two']);
});

test('a busy port is one line and status 2', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  expect(await am186('run', '--for', '1s', '--serial', `tcp:${port}`)).toEqual({
    status: 2,
    stdout: '',
    stderr: `am186: --serial: 127.0.0.1:${port}: address already in use\n`,
  });
});

test.each(['', '2323', 'tcp:', 'tcp:-1', 'tcp:65536', 'tcp:1e3', 'udp:0'])(
  '--serial "%s" is one line and status 2',
  async (value) => {
    const { status, stderr } = await am186('run', '--for', '1s', '--serial', value);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^am186: --serial: .*PORT.*\n$/)]);
  },
);

test('a board with no console is refused before the wait', async () => {
  const flags = ['--chip', '80c186', '--for', '1s', '--serial', 'tcp:0'];
  const { status, stderr } = await am186('run', firmware('idle'), ...flags);
  expect([status, stderr]).toEqual([2, 'am186: this board has no serial console\n']);
});

test("a web page's request is dropped, and other HTTP reaches the firmware", async () => {
  const { port } = await serve(firmware('echo'));
  const page = new Client(port);
  page.socket.write('POST / HTTP/1.1\r\nOrigin: http://localhost:1\r\n\r\ntyped');
  await page.closed;
  const client = new Client(port);
  await client.echoes('GET / HTTP/1.1\r\n\r\n');
  expect(page.text + client.text).toBe('GET / HTTP/1.1\r\n\r\n');
});
