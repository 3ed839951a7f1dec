#!/usr/bin/env node
import { exit } from './exit.js';
import { main } from './program.js';

// A message that cannot be delivered has nowhere else to go, and is no reason to stop.
process.stdout.on('error', () => {});
process.stderr.on('error', () => {});

// Not awaited: a lazy chunk imports from this file, and would wait for it for ever.
void main(process.argv.slice(2)).then(exit);
