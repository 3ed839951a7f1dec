// --coverage. This is a separate chunk, loaded only with that flag. A run adds to the file's counts, as
// a program built for gcov does.
import { closeSync, openSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Coverage, type CoverageReport } from '@am186/debug';
import { printable } from '@am186/device';
import type { Symbols } from '@am186/images';
import { UsageError } from '@am186/launch';
import { MachineError } from '@am186/system';
import { Destination } from '../destination.js';
import { systemCause } from '../errors.js';
import type { RunControl } from '../run/control.js';
import type { Driver } from '../run/driver.js';
import { Sink } from './sink.js';

const MAX_FILE_SIZE = 256 * 1024 * 1024;

/** A run holds the lock only to read, add and write. An older lock is that of a run that was killed. */
const STALE_LOCK_MILLISECONDS = 10_000;
const LOCK_RETRY_MILLISECONDS = 20;
const MAX_LOCK_TRIES = 3000;

const MAX_NAMES_IN_NOTE = 3;

/** The coverage of one run, and its file. */
export class CoverageFile {
  readonly #name: string;
  readonly #coverage = new Coverage({ pathOf: ({ path }) => path && resolve(path) });
  readonly #symbols: Symbols | undefined;
  readonly #control: RunControl;
  /** A pipe or a device is a sink, which gets this run's coverage alone. */
  readonly #output: Destination | Sink;
  readonly #detach: () => void;

  /** Throws if the file cannot be written, is one of the run's other `files`, or cannot be added to. */
  constructor(
    name: string,
    driver: Driver,
    control: RunControl,
    { symbols, files }: { symbols: Symbols | undefined; files: readonly string[] },
  ) {
    Sink.check(name, '--coverage', files);
    this.#name = name;
    this.#symbols = symbols;
    this.#control = control;
    if (statSync(name, { throwIfNoEntry: false })?.isFile() === false) {
      this.#output = Sink.open(name, control);
    } else {
      this.#output = new Destination(name, files);
      const trial = new Coverage();
      trial.instrument(driver.machine, symbols);
      this.#mergeInto(trial);
    }
    this.#detach = driver.attach(this.#coverage.instrument(driver.machine, symbols));
  }

  /** Ends the counting and writes the file. Returns the notes to print, of which the last is the summary. */
  async write(): Promise<string[]> {
    this.#detach();
    const output = this.#output;
    if (output instanceof Sink) {
      const report = this.#coverage.report();
      output.write(report.text);
      output.flush();
      while (!output.isWritten && this.#control.ending?.why !== 'signal')
        await this.#control.sleep();
      return this.#notes(report, false);
    }
    const unlock = await lock(this.#name);
    try {
      // Read again, since a run beside this one may have ended in the meantime.
      const hasMerged = this.#mergeInto(this.#coverage);
      const report = this.#coverage.report();
      output.write(Buffer.from(report.text));
      return this.#notes(report, hasMerged);
    } finally {
      unlock();
    }
  }

  /** Returns whether the file held anything. */
  #mergeInto(coverage: Coverage): boolean {
    const name = this.#name;
    try {
      const size = statSync(name, { throwIfNoEntry: false })?.size ?? 0;
      if (size > MAX_FILE_SIZE) throw new MachineError(`${name}: it is over 256 MiB`);
      if (size > 0) coverage.merge(readFileSync(name, 'utf8'), name);
      return size > 0;
    } catch (error) {
      const cause =
        error instanceof MachineError
          ? error.message
          : `${name}: ${systemCause(error as NodeJS.ErrnoException)}`;
      throw new UsageError(`${cause}, so --coverage cannot add to it; name another file`);
    }
  }

  #notes({ summary, changedSources }: CoverageReport, hasMerged: boolean): string[] {
    const name = this.#name;
    const notes: string[] = [];
    const missing = this.#symbols?.lines?.files.filter(({ path }) => path === undefined) ?? [];
    if (missing.length > 0) {
      const names = list(missing.map((file) => file.name));
      notes.push(`genhtml needs sources that were not found: ${names}; give --source-dir`);
    }
    if (changedSources.length > 0) {
      const names = list(changedSources);
      notes.push(`${name} had other lines for ${names}; after an edit, delete it and run again`);
    }
    return [...notes, `coverage in ${name}${hasMerged ? ', with earlier runs' : ''}: ${summary}`];
  }
}

function list(names: readonly string[]): string {
  const shown = names.slice(0, MAX_NAMES_IN_NOTE).map(printable).join(', ');
  const others = names.length - MAX_NAMES_IN_NOTE;
  return others > 0 ? `${shown} and ${others} more` : shown;
}

/** Keeps other runs from writing the file until the returned function is called. */
async function lock(name: string): Promise<() => void> {
  const exists = statSync(name, { throwIfNoEntry: false });
  const path = `${exists ? realpathSync.native(name) : name}.am186-lock`;
  const unlock = () => rmSync(path, { force: true });
  for (let tries = 0; tries < MAX_LOCK_TRIES; tries++) {
    try {
      closeSync(openSync(path, 'wx'));
      return unlock;
    } catch (thrown) {
      const error = thrown as NodeJS.ErrnoException;
      if (error.code !== 'EEXIST') {
        throw new UsageError(`${name}: cannot be written: ${systemCause(error)}`);
      }
    }
    const lockedAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - lockedAt > STALE_LOCK_MILLISECONDS) unlock();
    else await sleep(LOCK_RETRY_MILLISECONDS);
  }
  throw new UsageError(`${name}: cannot be written: another run holds ${path}`);
}
