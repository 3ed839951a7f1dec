import { ImageError } from '@am186/images';
import { MachineError } from '@am186/system';

/** A bad command line, or a file that cannot be used. Its message names the cause. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** Whether an error was caused by the user's arguments or files, and not by a bug. */
export function isUserError(error: unknown): error is Error {
  return (
    error instanceof UsageError || error instanceof ImageError || error instanceof MachineError
  );
}

/** Runs `action`, and prefixes the message of any MachineError with a file's name. */
export function withFileName<Result>(name: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof MachineError ? new UsageError(`${name}: ${error.message}`) : error;
  }
}
