import { describe, expect, it } from 'vitest';
import { Transcript } from './transcript.js';

const MEGABYTE = 1 << 20;

function print(transcript: Transcript, text: string): void {
  for (const byte of Buffer.from(text)) transcript.add(byte);
}

describe('the transcript', () => {
  it('keeps the last megabyte, and never more than two', () => {
    const transcript = new Transcript();
    const printed = Buffer.alloc(5 * MEGABYTE + 1, 'a line of 19 bytes\n');
    for (const byte of printed) transcript.add(byte);
    const { bytes } = transcript;
    expect(bytes.length).toBeGreaterThanOrEqual(MEGABYTE);
    expect(bytes.buffer.byteLength).toBeLessThanOrEqual(2 * MEGABYTE);
    expect(printed.subarray(-bytes.length).equals(bytes)).toBe(true);
  });

  it('finds, once, a text that was half printed when old output was dropped', () => {
    const transcript = new Transcript();
    const wanted = Buffer.from('ready');
    print(transcript, `${'.'.repeat(2 * MEGABYTE - 3)}rea`);
    expect(transcript.consume(wanted)).toBe(false);
    print(transcript, 'dy');
    expect([transcript.consume(wanted), transcript.consume(wanted)]).toEqual([true, false]);
  });
});
