// Loaded into a Node process with --import: reports its peak resident memory, in kilobytes.
import { writeSync } from 'node:fs';

process.on('exit', () => writeSync(2, `peak ${process.resourceUsage().maxRSS}\n`));
