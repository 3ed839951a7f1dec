import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isRequesting, master, raise, SOURCES } from './bench.fixture.js';

const level = fc.integer({ min: 0, max: 7 });
const rarely = fc.constantFrom(false, false, false, false, true);
const setting = fc.record({ level, isMasked: rarely, isInService: rarely, requests: fc.boolean() });
const settings = fc.array(setting, { minLength: SOURCES.length, maxLength: SOURCES.length });

it('arbitration agrees with the rules applied to one source at a time', () => {
  const property = fc.property(settings, level, (chosen, priorityMask) => {
    const sources = SOURCES.map((source, index) => ({ ...source, ...chosen[index] }));
    const serving = sources.filter(({ isInService }) => isInService);
    const bench = master({
      PRIMSK: priorityMask,
      INSERV: serving.reduce((sum, { bit }) => sum + bit, 0),
    });
    for (const { control, pin, level, isMasked, requests } of sources) {
      bench.write(control, { MSK: +isMasked, PR: level });
      if (requests) raise(bench, pin);
    }
    const [winner] = sources
      .filter(({ requests, isMasked, isInService }) => requests && !isMasked && !isInService)
      .filter(
        ({ level }) => level <= priorityMask && serving.every((other) => level <= other.level),
      )
      .sort((a, b) => a.level - b.level);
    expect(bench.read('POLLST')).toBe(winner ? 0x8000 + winner.type : 0);
    expect(isRequesting(bench)).toBe(winner !== undefined);
  });
  fc.assert(property, { seed: 186, numRuns: 200 });
});
