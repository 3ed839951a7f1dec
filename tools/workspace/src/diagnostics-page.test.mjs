import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { packageFolders, ROOT, sourcesOf } from './paths.mjs';

/** `{ code: 'no-answer', kind: ... }`, or `rule('no-answer', ...)`. Other things have codes too. */
const RULE = /(?:\bcode:(?=[^{}]*?\b(?:kind|hint)\b)|\brule\()\s*'([^' ]+)'/g;
/** `| [bus](../packages/bus) | `no-answer` |`. An empty first cell means the unit above. */
const ROW = /^\| *(?:\[([\w-]+)\]\S+)? *\| `([^`]+)` +\|/gm;

function codesInSources() {
  const found = packageFolders().flatMap((folder) =>
    sourcesOf(folder).flatMap((path) =>
      [...readFileSync(path, 'utf8').matchAll(RULE)].map(
        ([, code]) => `${basename(folder)} ${code}`,
      ),
    ),
  );
  return [...new Set(found)];
}

function codesOnPage() {
  let unit;
  const page = readFileSync(join(ROOT, 'docs/diagnostics.md'), 'utf8');
  return [...page.matchAll(ROW)].map(([, name, code]) => {
    unit = name ?? unit;
    return `${unit} ${code}`;
  });
}

it('docs/diagnostics.md lists the codes of each unit, and no others', () => {
  expect(codesInSources()).toContain('bus no-answer');
  expect(codesOnPage().sort()).toEqual(codesInSources().sort());
});
