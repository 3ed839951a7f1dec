// Writes a profile in speedscope's file format, as a "sampled" profile with one weighted sample for
// each call path. The schema is at the address in `SCHEMA`.
import { hex, printable } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { ProfiledPath, ProfileReport } from './report.js';

const SCHEMA = 'https://www.speedscope.app/file-format-schema.json';

/** A report as JSON that speedscope shows as a flame graph. `symbols` add files and lines. */
export function formatSpeedscope(report: ProfileReport, symbols?: Symbols): string {
  const { paths = [] } = report;
  const functions = [...new Map(paths.map((path) => [path.address, path])).values()];
  const frameIndexes = new Map(functions.map(({ address }, index) => [address, index]));
  const stackOf = (path: ProfiledPath): number[] => {
    const stack = path.caller === undefined ? [] : stackOf(paths[path.caller]);
    stack.push(frameIndexes.get(path.address) ?? 0);
    return stack;
  };
  const sampled = paths.filter(({ clocks }) => clocks > 0);
  const profile = {
    type: 'sampled',
    name: 'Processor clocks',
    unit: 'none',
    startValue: 0,
    endValue: report.processor.running,
    samples: sampled.map(stackOf),
    weights: sampled.map(({ clocks }) => clocks),
  };
  const shared = { frames: functions.map((path) => frameOf(path, symbols)) };
  return `${JSON.stringify({ $schema: SCHEMA, exporter: 'am186', shared, profiles: [profile] })}\n`;
}

function frameOf({ name, address }: ProfiledPath, symbols: Symbols | undefined) {
  if (address === undefined) return { name: '(top level)' };
  const range = symbols?.lines?.rangeAt(address);
  return {
    name: printable(name ?? hex(address, 5)),
    file: range && (range.file.path ?? range.file.name),
    line: range?.line,
  };
}
