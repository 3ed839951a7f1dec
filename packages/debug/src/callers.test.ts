import { DiagnosticLog } from '@am186/device';
import { Machine } from '@am186/system';
import { expect, it } from 'vitest';
import { isAtCause } from './callers.js';

const RULE = { code: 'fault', kind: 'firmware', hint: '', mend: '' } as const;
const machine = new Machine();
const { location } = machine.cpu;

function raisedAt(at: typeof location | undefined, isDeferred = false): boolean {
  const log = new DiagnosticLog({ locate: () => at });
  const report = () => log.report(RULE, '');
  if (isDeferred) log.withCause({ location: at }, report);
  else report();
  return isAtCause(machine, log.entries[0]);
}

it('the stack belongs to a diagnostic only while its instruction is running', () => {
  expect(raisedAt(location)).toBe(true);
  expect(raisedAt({ ...location, ip: location.ip + 1 })).toBe(false);
  expect(raisedAt(undefined)).toBe(false);
});

it('a deferred check gets no stack, even if its instruction is running again', () => {
  expect(raisedAt(location, true)).toBe(false);
});
