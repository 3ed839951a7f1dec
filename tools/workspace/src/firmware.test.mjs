import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, it } from 'vitest';
import { assemble, firmwareFiles } from './firmware.mjs';
import { needs } from './outside-tools.mjs';
import { ROOT } from './paths.mjs';

for (const { source, image, tools } of firmwareFiles()) {
  it(`${relative(ROOT, image)} is what its source assembles to`, (context) => {
    needs(context, ...tools);
    expect(readFileSync(image).equals(assemble(source)), 'run `npm run firmware`').toBe(true);
  });
}
