// Turns the assembled ROM into a module, so that the package reads no file at run time.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const here = (path) => new URL(path, import.meta.url);
const bytes = readFileSync(here('firmware/monitor.bin'));
mkdirSync(here('dist'), { recursive: true });
writeFileSync(here('dist/rom.js'), `export const ROM = [${bytes.join(',')}];\n`);
