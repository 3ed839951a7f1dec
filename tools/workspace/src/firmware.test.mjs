import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, it } from 'vitest';
import { assemble, firmwareFiles } from './firmware.mjs';
import { needs } from './outside-tools.mjs';
import { ROOT } from './paths.mjs';

for (const { source, image, tools } of firmwareFiles()) {
  it(`${relative(ROOT, image)} is what its source assembles to`, (context) => {
    needs(context, ...tools);
    const { bytes, map } = assemble(source);
    expect(readFileSync(image).equals(bytes), 'run `npm run firmware`').toBe(true);
    if (map !== undefined) expect(readFileSync(image.replace(/bin$/, 'map'), 'utf8')).toBe(map);
  });
}
