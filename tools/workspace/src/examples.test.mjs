// A page shows an example as a link to its file, and then the whole file.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './paths.mjs';

const DOCS = join(ROOT, 'docs');
const LISTING = /\]\(examples\/([\w.-]+)\):\n\n```[jt]s\n(.*?)```/gs;

const filesIn = (folder, ending) => readdirSync(folder).filter((name) => name.endsWith(ending));
const read = (...path) => readFileSync(join(DOCS, ...path), 'utf8');
const EXAMPLES = ['.js', '.ts'].flatMap((ending) => filesIn(join(DOCS, 'examples'), ending));
const LISTINGS = filesIn(DOCS, '.md').flatMap((page) => [...read(page).matchAll(LISTING)]);

it.each(EXAMPLES)('the code of %s is on one page, as it is in the file', (name) => {
  const shown = LISTINGS.filter(([, file]) => file === name).map(([, , code]) => code);
  expect(shown).toEqual([read('examples', name)]);
});

it.each(EXAMPLES)('%s imports only packages by name, and other examples', (name) => {
  const imports = [...read('examples', name).matchAll(/from '([^']+)'/g)].map(([, from]) => from);
  expect(
    imports.filter((from) => !/^(@am186\/|\.\/[\w-]+\.js$|vitest$|node:fs$)/.test(from)),
  ).toEqual([]);
});
