#!/usr/bin/env node
import { exit } from './exit.js';
import { main } from './program.js';

// Without a listener, a failed write would crash the process. Writes that matter check for errors
// in their own callbacks.
process.stdout.on('error', () => {});
process.stderr.on('error', () => {});

// Not awaited: lazy chunks import from this file, so a top-level await here would deadlock.
void main(process.argv.slice(2)).then(exit);
