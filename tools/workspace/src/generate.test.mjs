import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, it } from 'vitest';
import { generatedFiles } from './generate.mjs';
import { ROOT } from './paths.mjs';

const FILES = generatedFiles().map((file) => [relative(ROOT, file.path), file]);

it.each(FILES)('%s is current; `npm run generate` regenerates it', async (_, { path, make }) => {
  const text = await make();
  expect(readFileSync(path, 'utf8')).toBe(text);
  expect(text.match(/^\/\/ No doc comment\n.*/gm)).toBeNull();
});
