// The real GDB against the real command.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { needs } from '@am186/workspace/outside-tools';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { am186, firmware, scratchFile, stats } from '../command.fixture.js';
import { at, TALLY, TALLY_MAP } from './debug.fixture.js';
import { debug, serve } from './gdb.fixture.js';

beforeEach((context) => needs(context, 'gdb'));

const PC = 'p/x $pc';
const TOTAL = '*(short *)0x500';
const typed = (text: string) => ['--input', scratchFile(`typed-${text.length}`, text)];

it.each(['am186er', 'am188er'])('GDB finds the %s at reset, and sees 16-bit code', async (chip) => {
  const { said, values, stdout } = await debug(
    [TALLY, '--chip', chip],
    ...[PC, 'x/i $pc', 'stepi', 'x/2i $pc', 'stepi', 'p/x $ax', 'p/x $cs', 'p $ip', 'kill'],
  );
  expect(said).toMatch(/=> 0xffff0:\s+ljmp\s+\$0xffe0,\$0x0/);
  expect(said).toMatch(/=> 0xffe00:\s+mov\s+\$0x803c,%ax\n\s+0xffe03:/);
  expect([values, stdout]).toEqual([['0xffff0', '0x803c', '0xffe0', '3'], '']);
});

it('breakpoints hold in ROM and in RAM, whatever CS is, and $sp leads to the stack', async () => {
  const { said, values } = await debug(
    [TALLY],
    ...[`break *${at('add_five')}`, 'hbreak *0x1231', 'continue', 'continue', `p ${TOTAL}`],
    ...['p/x *(short *)$sp + 0xffe00', 'delete 1', 'continue', PC, 'p/x $cs', 'x/i $pc', 'kill'],
  );
  expect(values).toEqual(['5', at('called'), '0x1231', '0x123']);
  expect(said).toMatch(/Breakpoint 2, 0x00001231.*lret/s);
});

it('registers and memory can be changed, in ROM too', async () => {
  const { values, stdout } = await debug(
    [TALLY, ...typed('.')],
    ...[`set *(char *)${at('greeting')} = 'r'`, `tbreak *${at('again')}`, 'continue'],
    ...['set $cx = 7', `set ${TOTAL} = 100`, `tbreak *${at('fill')}`, 'continue', `p ${TOTAL}`],
  );
  expect([values, stdout]).toEqual([['135'], 'rally\r\n.']);
});

it('watchpoints trigger on writes, reads and DMA', async () => {
  const { said, values } = await debug(
    [TALLY],
    ...[`tbreak *${at('again')}`, 'continue', `watch ${TOTAL}`, 'continue', PC, 'delete'],
    ...['awatch *(char *)0x603', 'continue', 'p $cx', 'delete'],
    ...['rwatch *(char *)0x60f', 'continue', 'p/x *(char *)0x70e', 'kill'],
  );
  expect(said).toContain('Old value = 0\nNew value = 5');
  expect(values).toEqual([at('added'), '12', '0xa5']);
});

it('going backwards finds the write and the breakpoint, and prints nothing twice', async () => {
  const { said, values, stdout, stderr, status } = await debug(
    [TALLY, ...typed('ab.'), '--trace', 'dma'],
    ...['continue', 'watch *(short *)0x504', 'reverse-continue', PC, 'p/c $al', 'delete'],
    ...[`break *${at('add_five')}`, 'reverse-continue', `p ${TOTAL}`, 'reverse-stepi', PC],
    ...['delete', 'reverse-continue', PC, 'continue', 'continue'],
  );
  expect(values).toEqual([at('got'), "46 '.'", '10', at('again'), '0xffff0']);
  expect(said).toContain('Old value = 46\nNew value = 98');
  expect(said).toMatch(
    /halted with interrupts off.*No more reverse-execution.*halted.*exited normally/s,
  );
  expect([stdout, status]).toEqual(['tally\r\nab.', 0]);
  expect(stderr.split('\n').filter((line) => /dma/i.test(line))).toHaveLength(16);
});

it('Ctrl-C stops the machine, and time stands still at the prompt', async () => {
  const { run, gdb } = await serve(TALLY, '--speed', 'real');
  const session = gdb('continue', 'monitor clocks', 'shell sleep 0.3', 'monitor clocks', 'kill');
  await run.printed('tally');
  session.child.kill('SIGINT');
  const { stdout: said } = await session.ended;
  const [before, after] = said.match(/^Clocks +[1-9]\d*/gm) ?? [];
  expect(said).toContain('received signal SIGINT');
  expect([before, (await run.ended).status]).toEqual([after ?? 'some clocks', 0]);
});

it('monitor shows the units, the map, ports, pins and symbols, and resets the chip', async () => {
  const { said, values, stdout } = await debug(
    [TALLY, '--symbols', TALLY_MAP],
    ...[`break *${at('on_tick')}`, 'continue', 'monitor regs timers', 'monitor regs T2CON'],
    ...['monitor map', 'monitor ports', 'monitor ports FF62', 'monitor pin PIO3 low'],
    ...['monitor pins', 'monitor symbol', 'monitor why', 'monitor diagnostics', 'monitor reset'],
    ...['maintenance flush register-cache', PC, 'continue', 'kill'],
  );
  expect(said).toMatch(/^T2CMPA +2710h/m);
  expect(said).toMatch(/^ +CONT +1 +\w+/m);
  expect(said).toMatch(/^00000h-7FFFFh +LCS +ram +0 waits, ignores ready$/m);
  expect(said).toMatch(/^FF00h-FFFFh +- +the control block/m);
  expect(said).toContain('FF62h: byte 10h, word 2710h');
  expect(said).toMatch(/^PIO3 PCS5 A1 +low +pulled-input$.*^PIO27 TXD +high +normal$/ms);
  expect(said).toContain(`${at('on_tick')}  on_tick`);
  expect(said).toContain('polling SPSTS for RDR');
  expect([values, stdout]).toEqual([['0xffff0'], 'tally\r\ntally\r\n']);
});

it('after a detach the run ends as it would have without GDB, at the same clock', async () => {
  const args = [TALLY, ...typed('abc.'), '--stats'];
  const plain = await am186('run', ...args);
  const debugged = await debug(
    args,
    ...[`break *${at('got')}`, 'continue', 'stepi 20', 'reverse-stepi 30', 'detach'],
  );
  expect([debugged.stdout, debugged.status]).toEqual([plain.stdout, 0]);
  expect(stats(debugged)).toEqual({ ...stats(plain), hostSeconds: expect.any(Number) });
});

it('--until and --for bring GDB to its prompt first, and decide the status', async () => {
  const matched = await debug([TALLY, '--until', 'tally'], 'continue', 'stepi', 'p 1');
  expect(matched.said).toContain('printed the --until text');
  expect([matched.values, matched.status]).toEqual([['1'], 0]);
  const late = await debug([TALLY, '--until', 'never', '--for', '5ms'], 'continue', 'continue');
  expect(late.said).toMatch(/--for limit is reached.*exited with code 01/s);
  const killed = await debug([TALLY, '--until', 'never'], `advance *${at('echo')}`, 'kill');
  expect(killed.stderr).toMatch(/GDB killed the run before .*"never"\nam186: polling SPSTS/);
  expect([late.status, killed.status]).toEqual([1, 1]);
});

it("a program's status reaches GDB", async () => {
  const { said, status } = await debug([firmware('moved.lpd')], 'continue', 'continue');
  const plain = await am186('run', firmware('moved.lpd'));
  expect(said).toContain(`The program has ended with status ${plain.status}.`);
  expect(status).toBe(plain.status);
});

it('after a disconnect the machine waits where it is, and a second GDB is rejected', async () => {
  const { run, gdb, port } = await serve(TALLY);
  await gdb(`break *${at('fill')}`, 'continue', 'disconnect').ended;
  const second = gdb('p/x $pc', 'shell echo attached; cat', 'kill');
  await second.printed('attached');
  await once(connect(port, '127.0.0.1').resume(), 'close');
  second.child.stdin.end();
  expect((await second.ended).stdout).toContain(`$1 = ${at('fill')}`);
  expect((await run.ended).stderr).toMatch(/waiting for another\n.*turned away\n$/);
});

it('a web request is dropped, whole or in pieces, and its packet is not obeyed', async () => {
  const { run, gdb, port } = await serve(TALLY);
  const request = 'POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5\r\n\r\n$k#6b';
  for (const cut of [0, 2]) {
    const socket = connect(port, '127.0.0.1').on('error', () => {});
    const replies: Buffer[] = [];
    socket.on('data', (bytes) => replies.push(bytes)).write(request.slice(0, cut));
    setTimeout(() => socket.write(request.slice(cut)), 50);
    await new Promise((resolve) => socket.on('close', resolve));
    expect(replies).toEqual([]);
  }
  expect((await gdb(PC, 'kill').ended).stdout).toContain('$1 = 0xffff0');
  expect((await run.ended).stderr).toMatch(/\n.*web request.*\n$/);
});

it('a script goes on under GDB, and repeats no step in a replay', async () => {
  const steps =
    '- wait: tally\n- send: a\n- wait: a\n- delay: 1ms\n- wait: { text: z, within: 1ms }';
  const { said, status, stdout, stderr } = await debug(
    [TALLY, '--script', scratchFile('steps.yaml', steps)],
    ...[`break *${at('got')}`, 'continue', 'delete', 'reverse-continue', 'continue', 'kill'],
  );
  expect(said).toMatch(/Breakpoint 1.*A wait of the script has failed/s);
  expect([status, stdout]).toEqual([1, 'tally\r\na']);
  expect(stderr).toContain('steps.yaml:5: Waited for "z"');
});

it('a GDB that connects just as another disconnects is served', async () => {
  const { run, port } = await serve(TALLY);
  const ask = async (socket: Socket) => {
    socket.write('$qAttached#8f');
    let reply = '';
    for await (const piece of socket.iterator({ destroyOnReturn: false })) {
      reply += piece;
      if (/#..$/.test(reply)) break;
    }
    return reply;
  };
  const first = connect(port, '127.0.0.1');
  expect(await ask(first)).toBe('+$1#31');
  run.child.kill('SIGSTOP');
  await once(first.destroy(), 'close');
  const second = connect(port, '127.0.0.1');
  onTestFinished(() => void second.destroy());
  await once(second, 'connect');
  run.child.kill('SIGCONT');
  expect(await ask(second)).toBe('+$1#31');
});

it('a disconnect at the --for limit leaves the machine for the next GDB', async () => {
  const { run, gdb } = await serve(TALLY, '--for', '1ms');
  await gdb('continue', 'disconnect').ended;
  expect((await gdb('continue').ended).stdout).toContain('exited normally');
  expect((await run.ended).status).toBe(0);
});

it('a reset leads to the monitor when --entry is for that', async () => {
  const image = `${scratchFile('loop.bin', Uint8Array.of(0xeb, 0xfe))}@10000`;
  const { said } = await debug([image, '--monitor', '--entry', '1000:0'], 'monitor reset', 'kill');
  expect(said).toContain('Reset, at FFFF:0000');
});

it('a snapshot of the past holds the input that came meanwhile', async () => {
  const { run, gdb } = await serve(TALLY, '--save', 'past.snapshot');
  const session = gdb('stepi 2', 'reverse-stepi', 'shell echo back; cat', 'kill');
  await session.printed('back');
  await new Promise((resolve) => run.child.stdin.write('ab.', resolve));
  session.child.stdin.end();
  await run.ended;
  const { stdout } = await am186('run', '--restore', 'past.snapshot', '--for', '10ms');
  expect(stdout).toBe('tally\r\nab.');
});

it('a busy port is one line and status 2', async () => {
  const holder = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  const { port } = holder.address() as AddressInfo;
  expect(await am186('run', TALLY, '--gdb', `${port}`)).toEqual({
    status: 2,
    stdout: '',
    stderr: `am186: --gdb: 127.0.0.1:${port}: address already in use\n`,
  });
});
