import { writeFileSync } from 'node:fs';
import { generateInterpreter } from '../dist/interpreter/generate.js';

writeFileSync(new URL('../dist/interpreter/generated.js', import.meta.url), generateInterpreter());
