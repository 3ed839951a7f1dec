// A unit stands alone, and everything under packages/ runs in a browser.
import { readFileSync } from 'node:fs';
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
