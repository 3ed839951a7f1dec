// Generates docs/assumptions.md from the lists of assumptions in the packages' READMEs.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { publishedFolders } from './paths.mjs';

const INTRODUCTION = `# Assumptions

No real Am186ER has been measured. Where neither AMD's documents nor those of a relative settle a point, the models
assume what is listed here. Each package's README also says what is confirmed and what is carried over.
[Timing](timing.md#what-is-assumed) and [Waveforms](waveforms.md#what-is-assumed) have those about time.

Made by \`npm run generate\` from the READMEs.`;

/** From a line that begins "Assumed" to the end of its section, and that section's heading. */
const SECTION = /^#+ (.*)\n(?:(?!#).*\n)*?Assumed[^:\n]*:\s*((?:(?!#).*\n)*)/gm;

/** @returns {string} */
export function assumptionsPage() {
  const sections = publishedFolders().flatMap((folder) => {
    const name = basename(folder);
    const lists = [...readFileSync(join(folder, 'README.md'), 'utf8').matchAll(SECTION)].map(
      ([, heading, text]) =>
        (heading === 'What is known' ? '' : `### ${heading}\n\n`) + text.trim(),
    );
    return lists.length === 0 ? [] : [`## [${name}](../packages/${name})`, ...lists];
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
