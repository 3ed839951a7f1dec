// Installs outside the checkout, as users will. `npm run test:install` runs this; it needs the registry.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { transformWithOxc } from 'vite';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { blocksOf } from './code-blocks.mjs';
import { pack } from './commands.mjs';
import { filesUnder, manifestOf, publishedFolders, ROOT } from './paths.mjs';

const MINUTES = 60_000;
const SCRATCH = mkdtempSync(join(tmpdir(), 'am186-install-'));
const PACKAGES = publishedFolders().map((folder) => ({ folder, ...manifestOf(folder) }));
const UNITS = PACKAGES.filter(({ peerDependencies = {} }) => '@am186/device' in peerDependencies);

/** The environment, without the variables in which npm describes this checkout to its scripts. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|loglevel))|INIT_CWD)/.test(name),
  ),
);

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env: ENV, encoding: 'utf8', stdio: 'pipe' });
const tarballOf = ({ name, version }) =>
  join(SCRATCH, `${name.slice(1).replace('/', '-')}-${version}.tgz`);

function projectWith(name, ...what) {
  const folder = join(SCRATCH, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...what);
  return folder;
}

/** Runs the first example of a package's README. */
async function tryExample({ folder }, project) {
  const [{ code }] = blocksOf(relative(ROOT, join(folder, 'README.md')));
  const script = (await transformWithOxc(code, 'example.ts', { tsconfig: false })).code;
  writeFileSync(join(project, 'example.js'), script);
  return run(project, process.execPath, 'example.js');
}

beforeAll(() => pack(SCRATCH), 5 * MINUTES);
afterAll(() => rmSync(SCRATCH, { recursive: true }), 5 * MINUTES);

it.each(PACKAGES)('$name passes publint', async (manifest) => {
  const { buffer } = Uint8Array.from(readFileSync(tarballOf(manifest)));
  expect(
    (await publint({ pack: { tarball: buffer }, strict: true, level: 'warning' })).messages,
  ).toEqual([]);
});

it.each(UNITS)('$name works with @am186/device alone', async (unit) => {
  const device = PACKAGES.find(({ name }) => name === '@am186/device');
  const name = basename(unit.folder);
  const project = projectWith(name, '--offline', tarballOf(device), tarballOf(unit));
  expect(readdirSync(join(project, 'node_modules')).filter((it) => it[0] !== '.')).toEqual([
    '@am186',
  ]);
  expect(readdirSync(join(project, 'node_modules/@am186'))).toEqual(['device', name].sort());
  expect(await tryExample(unit, project)).not.toBe('');
});

describe('from tarballs', () => {
  let project;
  beforeAll(() => {
    project = projectWith('all', ...PACKAGES.map(tarballOf));
  }, 5 * MINUTES);

  itHasTheCommand(() => project);

  it.each(PACKAGES)(
    '$name has its licence, its README and its source maps, and no tests',
    (manifest) => {
      const folder = join(project, 'node_modules', manifest.name);
      expect(manifest).toMatchObject({
        type: 'module',
        license: 'MIT',
        engines: manifestOf(ROOT).engines,
      });
      expect(createRequire(join(project, 'x.js'))(`${manifest.name}/package.json`).name).toBe(
        manifest.name,
      );
      expect(manifest.sideEffects).toBe('bin' in manifest);
      expect(readFileSync(join(folder, 'LICENSE'))).toEqual(readFileSync(join(ROOT, 'LICENSE')));
      expect(readFileSync(join(folder, 'README.md'), 'utf8')).toContain(manifest.name);
      const files = [...filesUnder(folder), ...filesUnder(join(folder, 'dist'))];
      expect(files.filter((path) => path.endsWith('.js.map'))).not.toEqual([]);
      expect(files.filter((path) => /\.(test|fixture)\./.test(path))).toEqual([]);
    },
  );

  it('every entry point loads, and its types check with nothing else installed', () => {
    const entries = PACKAGES.flatMap(({ name, exports = {} }) =>
      Object.keys(exports).flatMap((subpath) =>
        exports[subpath].types ? name + subpath.slice(1) : [],
      ),
    );
    const code = entries.map((entry, n) => `export * as entry${n} from '${entry}';\n`).join('');
    for (const name of ['all.ts', 'all.js']) writeFileSync(join(project, name), code);
    const flags = '--noEmit --strict --module nodenext --target es2023 --lib es2023 all.ts';
    expect(run(project, join(ROOT, 'node_modules/.bin/tsc'), ...flags.split(' '))).toBe('');
    expect(run(project, process.execPath, 'all.js')).toBe('');
  });
});

describe('from a git URL', () => {
  let project;
  beforeAll(() => {
    // A repository of the files as they stand, committed or not.
    const repository = join(SCRATCH, 'repository');
    const filter = (path) => !['node_modules', 'dist', '.turbo', '.git'].includes(basename(path));
    cpSync(ROOT, repository, { recursive: true, filter });
    const author = ['-c', 'user.name=am186', '-c', 'user.email=am186@example.invalid'];
    for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'All']]) {
      run(repository, 'git', ...args);
    }
    project = projectWith('git', `git+${pathToFileURL(repository)}`);
  }, 20 * MINUTES);

  itHasTheCommand(() => project);
});

function itHasTheCommand(project) {
  const command = () => join(project(), 'node_modules/.bin/am186');

  it('the command runs a ROM, on a board from a file', () => {
    cpSync(join(ROOT, 'tools/cli/firmware/greet.bin'), join(project(), 'rom.bin'));
    const parts =
      'rom: { type: rom, size: 32K, select: UCS }, ram: { type: sram, size: 32K, select: LCS }';
    writeFileSync(join(project(), 'board.yaml'), `parts: { ${parts} }`);
    const args = 'run rom.bin --board board.yaml --for 10ms --save rom.snap'.split(' ');
    expect(run(project(), command(), ...args)).toBe('Hello. Type, and I echo.\r\n');
  });

  it('the command boots the monitor', () => {
    expect(run(project(), command(), 'run', '--until', '> ', '--for', '1s')).toMatch(
      /^Am186 monitor/m,
    );
  });

  it('the command serves the workbench', async () => {
    const server = spawn(command(), ['web', '--port', '0'], { cwd: project(), env: ENV });
    onTestFinished(() => void server.kill());
    const url = String((await once(server.stdout, 'data'))[0]).trim();
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text());
    expect(await (await fetch(new URL(script, url))).text()).toContain('Save snapshot');
  });
}
