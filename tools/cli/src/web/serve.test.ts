import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type RequestOptions, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { intelHex } from '@am186/workspace/intel-hex';
import { expect, it } from 'vitest';
import { am186, firmware, scratchFile } from '../command.fixture.js';
import { serveWeb } from './web.fixture.js';

async function ask(url: string, options: RequestOptions = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const HEX = intelHex(readFileSync(firmware('echo')), 0xfff8);

it('it prints a loopback address, and serves the page there', async () => {
  const { run, url } = await serveWeb();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const { status, headers, body } = await ask(`${url}?anything`);
  expect([status, headers['content-type']]).toEqual([200, 'text/html; charset=utf-8']);
  expect(body).toContain('<title>am186 workbench</title>');
  run.child.kill('SIGINT');
  expect(await run.ended).toMatchObject({ status: 'SIGINT', stderr: expect.stringContaining(url) });
});

it('it serves the files on its command line, as they are now, and no other', async () => {
  scratchFile('secret.txt', 'secret');
  scratchFile('kept.bin', new Uint8Array(0x20000));
  const board = 'parts: { rom: { type: am29f010, select: UCS, persist: kept.bin } }';
  const { url } = await serveWeb(
    scratchFile('a.hex', HEX),
    '--board',
    scratchFile('b.yaml', board),
  );
  const { files } = JSON.parse((await ask(`${url}start.json`)).body);
  expect(files.map(({ name }: { name: string }) => name)).toEqual(['b.yaml', 'a.hex']);
  expect((await ask(url + files[1].url)).body).toBe(HEX);
  scratchFile('a.hex', 'rebuilt');
  expect((await ask(url + files[1].url)).body).toBe('rebuilt');

  const others = ['/secret.txt', '/a.hex', '/kept.bin', '/given/2', '/assets', '/../am186.js'];
  for (const path of [...others, '/%2e%2e/am186.js', '/given/../../secret.txt', '/%']) {
    expect([path, (await ask(url, { path })).status]).toEqual([path, 404]);
  }
  expect((await ask(url, { method: 'PUT' })).status).toBe(405);
});

it.each([
  ['localhost:1', 200],
  ['[::1]', 200],
  ['example.test', 403],
  ['localhost.example.test', 403],
  ['127.0.0.1.example.test:80', 403],
])('a request with the Host %s gets %i', async (host, status) => {
  const { url } = await serveWeb();
  expect((await ask(`${url}start.json`, { headers: { host } })).status).toBe(status);
});

it('a bad file, a module or a busy port is one line and status 2', async () => {
  const bad = scratchFile('bad.hex', HEX.replace(':10', ':11'));
  expect(await am186('web', bad)).toEqual(await am186('run', bad));
  const board = scratchFile('own.yaml', 'parts: { mine: { module: mine.js, select: PCS0 } }');
  const { port } = new URL((await serveWeb()).url);
  for (const [args, cause] of [
    [['--board', board], 'own.yaml:1: parts.mine.module: mine.js is code'],
    [['--port', port], `--port: 127.0.0.1:${port}: address already in use`],
  ] as const) {
    const { status, stderr } = await am186('web', ...args);
    expect([status, stderr.split('\n').length, stderr]).toEqual([
      2,
      2,
      expect.stringContaining(cause),
    ]);
  }
});
