import { describe, expect, it } from 'vitest';
import { Device } from './device.js';
import { DiagnosticLog, type DiagnosticRule, type Log } from './diagnostics.js';
import { diagnosticRule } from './index.js';
import { Scheduler } from './scheduler.js';
import { StateError } from './state.js';

const RULE: DiagnosticRule = diagnosticRule({
  code: 'late',
  kind: 'firmware',
  hint: 'Finish the set-up.',
});
const WRITE = { cs: 0xf000, ip: 0x10 };
const LATER = { cs: 0xf000, ip: 0x80 };
const PORT = 0xff56;

class Deferring extends Device {
  readonly pins = {};

  constructor(log: Log) {
    super(
      { clock: new Scheduler(), log },
      { name: 'deferring', version: 1, registers: [], state: {} },
    );
  }

  startCheck(): void {
    this.causes.note('check');
  }

  endCheck(): void {
    this.causes.blame('check', () => this.log.report(RULE, 'it is still wrong'));
  }
}

/** A device whose check was started by a write to PORT at WRITE. The processor is now at LATER. */
function afterWrite() {
  let isWriting = true;
  const log = new DiagnosticLog({
    locate: () => (isWriting ? WRITE : LATER),
    accessedAddress: () => (isWriting ? PORT : undefined),
  });
  const device = new Deferring(log);
  device.startCheck();
  isWriting = false;
  return { device, log, locations: () => log.entries.map(({ location }) => location) };
}

describe('a deferred report', () => {
  it('has the place of its cause, and the next report has its own', () => {
    const { device, log, locations } = afterWrite();
    device.endCheck();
    log.report(RULE, 'another');
    expect(locations()).toEqual([WRITE, LATER]);
  });

  it.each([
    ['the instruction that wrote', 0xf0010, 0],
    ['the port that was written', PORT, 0],
    ['the later instruction', 0xf0080, 1],
  ])('under a silence of %s (%i), is kept %i times', (_, address, count) => {
    const { device, log } = afterWrite();
    log.silence({ first: address, last: address });
    device.endCheck();
    expect(log.entries).toHaveLength(count);
  });

  it('keeps its cause through a save and a restore', () => {
    const { device, log, locations } = afterWrite();
    const copy = new Deferring(log);
    copy.restore(JSON.parse(JSON.stringify(device.save())));
    copy.endCheck();
    expect(locations()).toEqual([WRITE]);
  });

  it.each<[string, (device: Deferring) => void]>([
    ['a reset', (device) => device.reset()],
    ['a start that no access made', (device) => device.startCheck()],
    ['a state of 0.1.0', (device) => device.restore({ version: 1, registers: {}, state: {} })],
  ])('has no place after %s', (_, act) => {
    const { device, locations } = afterWrite();
    act(device);
    device.endCheck();
    expect(locations()).toEqual([undefined]);
  });

  it.each([7, { check: 7 }, { check: { location: { cs: 0 } } }])(
    'keeps its cause when the damaged causes %j are refused',
    (causes) => {
      const { device, locations } = afterWrite();
      expect(() => device.restore({ ...device.save(), causes })).toThrow(StateError);
      device.endCheck();
      expect(locations()).toEqual([WRITE]);
    },
  );

  it('reaches a log that has only `report`', () => {
    const codes: string[] = [];
    const device = new Deferring({ report: ({ code }) => codes.push(code) });
    device.startCheck();
    device.endCheck();
    expect(codes).toEqual(['late']);
  });
});
