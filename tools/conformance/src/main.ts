import { basename } from 'node:path';
import { CaseError, CaseRunner, caseFiles, readCases } from './vectors.js';

const FAILURES_SHOWN_PER_FILE = 3;

function runFolder(folder: string): boolean {
  const runner = new CaseRunner();
  let passed = 0;
  let failed = 0;
  for (const file of caseFiles(folder)) {
    const failedBefore = failed;
    for (const [index, testCase] of readCases(file).entries()) {
      const differences = runner.run(testCase);
      if (differences.length === 0) passed++;
      else if (++failed - failedBefore <= FAILURES_SHOWN_PER_FILE) {
        console.log(
          `${basename(file)}, case ${index + 1}, ${testCase.name}: ${differences.join('; ')}`,
        );
      }
    }
  }
  console.log(`${passed} passed, ${failed} failed`);
  return failed === 0 && passed > 0;
}

try {
  const [folder, ...surplus] = process.argv.slice(2);
  if (folder === undefined || surplus.length > 0)
    throw new CaseError('usage: npm run vectors -- DIR');
  process.exitCode = runFolder(folder) ? 0 : 1;
} catch (error) {
  if (!(error instanceof CaseError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
