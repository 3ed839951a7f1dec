// Names and cleans up temporary files. A file is written under a temporary name and then renamed,
// so a process that is killed in between leaves the temporary file behind.
import { lstatSync, readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

/** The name holds its writer's host and process id. Release 0.1.0 left both out. */
const TEMPORARY = /^\.am186-(?:(\w*)-(\d+)-)?[a-z\d]+\.tmp$/;

/** No write takes this long, so an older file is abandoned whoever made it. */
const LONGEST_WRITE_MILLISECONDS = 60_000;

export function temporaryName(): string {
  return `.am186-${thisHost()}-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
}

/** Removes the temporary files in a folder whose writers are gone. Other runs may be using it too. */
export function removeAbandoned(folder: string): void {
  for (const name of ignoringErrors(() => readdirSync(folder)) ?? []) {
    const [isTemporary, host, pid] = TEMPORARY.exec(name) ?? [];
    if (!isTemporary) continue;
    const path = join(folder, name);
    ignoringErrors(() => {
      const isOld = Date.now() - lstatSync(path).mtimeMs > LONGEST_WRITE_MILLISECONDS;
      if (isOld || (host === thisHost() && !isAnotherProcess(Number(pid)))) rmSync(path);
    });
  }
}

function thisHost(): string {
  return hostname().replace(/\W/g, '_');
}

/** Our own writes are synchronous, so a file with our id is from an earlier process that had it. */
function isAnotherProcess(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** A failed clean-up must not stop a run. */
function ignoringErrors<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
