/** Which of a chip's two serial ports. It selects the names and offsets of the registers. */
export type PortNumber = 0 | 1;

/** Throws a RangeError unless `port` is 0 or 1. */
export function checkPortNumber(port: PortNumber): void {
  if (port === 0 || port === 1) return;
  throw new RangeError(`A serial port's number is 0 or 1, not ${JSON.stringify(port)}`);
}
