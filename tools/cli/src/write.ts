import { UsageError } from '@am186/launch';
import { hasReaderGone, systemCause } from './errors.js';

const NAMES = { stdout: 'standard output', stderr: 'standard error' } as const;

/**
 * Writes output that the user asked for. Returns false if the reader has closed the pipe, and
 * throws for any other failure.
 */
export async function write(stream: keyof typeof NAMES, text: string): Promise<boolean> {
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) => {
    process[stream].write(text, resolve);
  });
  if (!error) return true;
  if (hasReaderGone(error)) return false;
  throw new UsageError(`${NAMES[stream]}: ${systemCause(error)}`);
}
