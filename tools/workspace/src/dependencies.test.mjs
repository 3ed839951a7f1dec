// A unit stands alone, no imports form a cycle, and everything under packages/ runs in a browser.
import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packageFolders, ROOT, sourcesOf } from './paths.mjs';

/** Every other package under packages/ is a unit. */
const NOT_UNITS = ['device', 'images', 'system', 'debug', 'monitor', 'testing'];
const DEPENDENCY_FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies'];

const PACKAGES = packageFolders().filter((folder) => basename(dirname(folder)) === 'packages');
const IMPORT = /(?<!['"`.\w])(?:from\s*|import\s*\(?\s*|require\s*\(\s*)(['"`])([^'"`\s]+)\1/g;

function importsIn(text) {
  const code = text.replace(/^\s*(\/\/|\/?\*).*/gm, '');
  return [...code.matchAll(IMPORT)].map((match) => match[2]);
}

/** The imports in a package's source that `isAllowed` turns down, each with its file. */
function forbiddenImports(folder, isAllowed) {
  return sourcesOf(folder).flatMap((path) =>
    importsIn(readFileSync(path, 'utf8'))
      .filter((name) => !isAllowed(name, path))
      .map((name) => `${relative(ROOT, path)} imports ${name}`),
  );
}

it('every form of import is seen', () => {
  const text = `
    import type { A } from 'a';
    import {
      b,
    } from "b";
    import 'c';
    export * from 'd';
    const e = await import('e');
    const f = require('f');
    // Taken from 'nowhere'.`;
  expect(importsIn(text)).toEqual(['a', 'b', 'c', 'd', 'e', 'f']);
});

/** The first cycle of relative imports that can be reached from the end of `trail`. Type imports count. */
function findCycle(trail, cleared) {
  const path = trail.at(-1);
  if (trail.indexOf(path) < trail.length - 1) return trail.map((one) => relative(ROOT, one));
  if (cleared.has(path)) return undefined;
  for (const name of importsIn(readFileSync(path, 'utf8')).filter((one) => one.startsWith('.'))) {
    const stem = resolve(dirname(path), name).replace(/\.js$/, '');
    const next = [`${stem}.ts`, `${stem}.tsx`, stem].find(existsSync);
    const cycle = next && findCycle([...trail, next], cleared);
    if (cycle) return cycle;
  }
  cleared.add(path);
  return undefined;
}

it.each(packageFolders().map((folder) => [basename(folder), folder]))(
  '%s has no import cycle',
  (_, folder) => {
    const cleared = new Set();
    for (const path of sourcesOf(folder)) expect(findCycle([path], cleared)).toBeUndefined();
  },
);

it('a test that imports a package by name gets its source, not its build', async () => {
  const source = await import('../../../packages/device/src/index.ts');
  expect((await import('@am186/device')).Pin).toBe(source.Pin);
});

describe.each(PACKAGES.map((folder) => [basename(folder), folder]))('%s', (name, folder) => {
  it('imports no Node built-in', () => {
    expect(sourcesOf(folder)).not.toEqual([]);
    expect(forbiddenImports(folder, (imported) => !isBuiltin(imported))).toEqual([]);
  });

  if (NOT_UNITS.includes(name)) return;
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

  it('declares @am186/device alone, as a peer', () => {
    const declared = DEPENDENCY_FIELDS.flatMap((field) => Object.keys(manifest[field] ?? {}));
    expect(declared).toEqual(['@am186/device']);
    expect(manifest.peerDependencies).toHaveProperty(['@am186/device']);
  });

  it('imports only @am186/device and its own files', () => {
    const isAllowed = (imported, path) => {
      if (imported.startsWith('.'))
        return resolve(dirname(path), imported).startsWith(folder + sep);
      const meaning = manifest.imports?.[imported] ?? imported;
      const targets = typeof meaning === 'string' ? [meaning] : Object.values(meaning);
      return targets.every((target) => /^(@am186\/device(\/|$)|\.\/)/.test(target));
    };
    expect(forbiddenImports(folder, isAllowed)).toEqual([]);
  });
});
