import { expect, it } from 'vitest';
import { am186, firmware, GREETING, scratchFile, shell, stats } from '../command.fixture.js';

const GREET = firmware('greet');
const script = (name: string, ...steps: string[]) => [
  '--script',
  scratchFile(`${name}.yaml`, steps.map((step) => `- ${step}\n`).join('')),
];

/** Echoes a key, pauses, flushes the keyboard with 21h/0Ch, echoes another key, and ends. */
const FLUSH = scratchFile('flush.com', Buffer.from('b401cd21b90000e2feb8010ccd21cd20', 'hex'));

it('a script can answer a prompt that first flushes the keyboard', async () => {
  const steps = ['send: a', 'wait: a', 'delay: 100ms', 'send: b', 'wait: { exit: 0 }'];
  const outcome = await am186('run', FLUSH, ...script('flush', ...steps));
  expect(outcome).toEqual({ status: 0, stdout: 'ab', stderr: '' });
});

it("the last step ends the run with status 0, whatever the program's own", async () => {
  const outcome = await am186('run', firmware('far.exe'), ...script('exit', 'wait: { exit: 5 }'));
  expect(outcome).toEqual({ status: 0, stdout: 'EXE ok\r\n', stderr: '' });
});

it('a wait that runs out gives status 1, its line and the report', async () => {
  const { status, stderr } = await am186(
    'run',
    GREET,
    ...script('late', 'wait: Hello', 'wait: Bye'),
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /^am186: late\.yaml:2: Waited for "Bye", but the time ran out\.\n {2}Ran +5 s/,
  );
});

it('a --for limit that comes first gives status 1 and the step', async () => {
  const { status, stderr } = await am186(
    'run',
    GREET,
    '--for',
    '1ms',
    ...script('for', 'delay: 1s'),
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/--for limit .* for\.yaml:1\n/)]);
});

it('a wrong step, a missing file and --until are refused before the run', async () => {
  const calls = [
    [script('wrong', 'wait: Hello', 'sned: x'), /^am186: wrong\.yaml:2: .*send\?\n$/],
    [['--script', 'none.yaml'], /^am186: none\.yaml: no such file.*\n$/],
    [[...script('until', 'delay: 1ms'), '--until', 'x'], /cannot go with --until/],
    [[...script('kept', 'delay: 1ms'), '--save', 'kept.yaml'], /would overwrite kept\.yaml/],
  ] as const;
  for (const [args, line] of calls) {
    const stderr = expect.stringMatching(line);
    expect(await am186('run', GREET, ...args)).toEqual({ status: 2, stdout: '', stderr });
  }
});

it('the run is the same at either speed, on either engine and with a trace', async () => {
  const steps = script('same', 'wait: "\\n"', 'delay: 20ms', 'send: ping', 'wait: ping');
  const flags = [
    '--speed max',
    '--speed real',
    '--engine interpreter',
    '--trace bus --trace-file t',
  ];
  const clocks = new Set();
  for (const flag of flags) {
    const outcome = await am186('run', GREET, '--stats', ...steps, ...flag.split(' '));
    expect([outcome.status, outcome.stdout]).toEqual([0, `${GREETING}ping`]);
    clocks.add(stats(outcome).clocks);
  }
  expect(clocks.size).toBe(1);
});

it('a long delay is skipped while the chip is idle, and standard input is left alone', async () => {
  const [, file] = script('long', 'delay: 900000s');
  const outcome = await shell(`echo typed | "$AM186" run ${GREET} --script ${file} --stats`);
  expect([outcome.status, outcome.stdout]).toEqual([0, GREETING]);
  expect(stats(outcome).seconds).toBe(900000);
});
