// Starts the built command, as a user would.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, onTestFinished } from 'vitest';

export const BIN: string = fileURLToPath(new URL('../dist/am186.js', import.meta.url));
/** What firmware/greet.asm prints first. */
export const GREETING = 'Hello. Type, and I echo.\r\n';
/** The monitor's prompt. */
export const PROMPT = '\n> ';

/** The working directory of every command. */
export const SCRATCH: string = mkdtempSync(join(tmpdir(), 'am186-cli-'));
afterAll(() => rmSync(SCRATCH, { recursive: true }));

export function firmware(name: string): string {
  return fileURLToPath(new URL(`../firmware/${name}.bin`, import.meta.url));
}

export function scratchFile(name: string, content: string | Uint8Array): string {
  writeFileSync(join(SCRATCH, name), content);
  return name;
}

export interface Outcome {
  readonly status: number | NodeJS.Signals | null;
  /** One character for each byte. */
  readonly stdout: string;
  readonly stderr: string;
}

/** A process whose standard input stays open until the test ends it. */
export class Running {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<Outcome>;
  stdout = '';

  constructor(command: string, args: string[]) {
    const env = { PATH: process.env.PATH, SHELL: '/bin/sh', AM186: BIN };
    const child = spawn(command, args, { cwd: SCRATCH, env });
    onTestFinished(() => void child.kill('SIGKILL'));
    let stderr = '';
    child.stdin.on('error', () => {});
    child.stdout.setEncoding('latin1').on('data', (text) => {
      this.stdout += text;
    });
    child.stderr.setEncoding('utf8').on('data', (text) => {
      stderr += text;
    });
    this.child = child;
    this.ended = new Promise((resolve) => {
      child.on('close', (code, signal) => {
        resolve({ status: code ?? signal, stdout: this.stdout, stderr });
      });
    });
  }

  async printed(text: string): Promise<void> {
    while (!this.stdout.includes(text)) {
      const more = new Promise<void>((resolve) => this.child.stdout.once('data', () => resolve()));
      const outcome = await Promise.race([more, this.ended]);
      if (outcome) throw new Error(`never printed ${text}: ${JSON.stringify(outcome)}`);
    }
  }
}

export function start(...args: string[]): Running {
  return new Running(process.execPath, [BIN, ...args]);
}

export function am186(...args: string[]): Promise<Outcome> {
  return start(...args).ended;
}

/** Runs a shell script, in which `"$AM186"` is the command. */
export function shell(script: string): Promise<Outcome> {
  return new Running('sh', ['-c', script]).ended;
}

/** The --stats object in the last line of standard error. */
export function stats({ stderr }: Outcome): Record<string, number> {
  return JSON.parse(stderr.trimEnd().split('\n').at(-1) ?? '');
}
