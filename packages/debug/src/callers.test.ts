import { readFileSync } from 'node:fs';
import type { Diagnostic } from '@am186/device';
import { Machine } from '@am186/system';
import { expect, it } from 'vitest';
import { isAtCause } from './callers.js';

const machine = new Machine();
const { location } = machine.cpu;
const raised = (code: string, at: Diagnostic['location']) =>
  isAtCause(machine, { code, location: at, kind: 'firmware', message: '', hint: '', mend: '' });

it('the stack belongs to a diagnostic only while its instruction is running', () => {
  expect(raised('no-answer', location)).toBe(true);
  expect(raised('no-answer', { ...location, ip: location.ip + 1 })).toBe(false);
  expect(raised('no-answer', undefined)).toBe(false);
});

it('no code that the manual marks as deferred gets the stack of a later moment', () => {
  const page = readFileSync(new URL('../../../docs/diagnostics.md', import.meta.url), 'utf8');
  const codes = [...page.matchAll(/\| `([\w-]+)` \|.*†/g)].map(([, code]) => code);
  expect(codes.length).toBeGreaterThan(10);
  expect(codes.filter((code) => raised(code, location))).toEqual([]);
});
