import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import type { TestedEngine } from './subjects.js';
import { CaseError, CaseRunner, caseFiles, readCases } from './vectors.js';

const FAILURES_SHOWN_PER_FILE = 3;
const USAGE = 'usage: npm run vectors -- DIR [--engine interpreter|translator|both]';
const ENGINES = new Map<string, TestedEngine[]>([
  ['interpreter', ['interpreter']],
  ['translator', ['translator']],
  ['both', ['interpreter', 'translator']],
]);

function runFolder(folder: string, engines: readonly TestedEngine[]): boolean {
  const runners = engines.map((engine) => new CaseRunner(engine));
  let passed = 0;
  let failed = 0;
  for (const file of caseFiles(folder)) {
    const failedBefore = failed;
    for (const [index, testCase] of readCases(file).entries()) {
      const differences = runners.flatMap((runner) =>
        runner
          .run(testCase)
          .map((text) => (runners.length > 1 ? `${runner.engine}: ${text}` : text)),
      );
      if (differences.length === 0) passed++;
      else if (++failed - failedBefore <= FAILURES_SHOWN_PER_FILE) {
        console.log(
          `${basename(file)}, case ${index + 1}, ${testCase.name}: ${differences.join('; ')}`,
        );
      }
    }
  }
  const translator = runners.find(({ engine }) => engine === 'translator');
  if (translator)
    console.log(`${translator.translatedCases} of ${passed + failed} cases ran as translated code`);
  console.log(`${passed} passed, ${failed} failed`);
  return failed === 0 && passed > 0;
}

function readArguments(): [folder: string, engines: TestedEngine[]] {
  const { values, positionals } = parseArgs({
    options: { engine: { type: 'string', default: 'interpreter' } },
    strict: false,
  });
  const { engine, ...unknownOptions } = values;
  const engines = ENGINES.get(String(engine));
  if (engines === undefined || positionals.length !== 1 || Object.keys(unknownOptions).length > 0)
    throw new CaseError(USAGE);
  return [positionals[0], engines];
}

try {
  process.exitCode = runFolder(...readArguments()) ? 0 : 1;
} catch (error) {
  if (!(error instanceof CaseError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
