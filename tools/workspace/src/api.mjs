// The public surface of each package, as API Extractor reports it from the built declarations.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { manifestOf, publishedFolders } from './paths.mjs';

/** @returns {import('./generate.mjs').Generated[]} One for each entry point. */
export function apiListings() {
  return publishedFolders().flatMap((folder) =>
    Object.entries(manifestOf(folder).exports ?? {}).flatMap(([subpath, { types }]) => {
      if (types === undefined) return [];
      const name = subpath === '.' ? 'index' : basename(subpath);
      return { path: join(folder, 'api', `${name}.md`), make: () => report(folder, types) };
    }),
  );
}

/**
 * @param {string} folder
 * @param {string} types
 */
function report(folder, types) {
  const scratch = mkdtempSync(join(tmpdir(), 'am186-api-'));
  const entry = join(folder, types);
  const compilerOptions = { module: 'nodenext', lib: ['es2023'], types: [], skipLibCheck: true };
  const none = /** @type {never} */ ('none');
  try {
    const config = ExtractorConfig.prepare({
      configObjectFullPath: undefined,
      packageJsonFullPath: join(folder, 'package.json'),
      configObject: {
        projectFolder: folder,
        mainEntryPointFilePath: entry,
        newlineKind: 'lf',
        compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
        apiReport: {
          enabled: true,
          reportFileName: 'report',
          reportFolder: scratch,
          reportTempFolder: scratch,
          // A type that is not exported is still part of the promise, if an export's signature has it.
          includeForgottenExports: true,
        },
        messages: { extractorMessageReporting: { default: { logLevel: none } } },
      },
    });
    Extractor.invoke(config, {
      messageCallback(message) {
        message.handled = true;
      },
    });
    return tidy(readFileSync(join(scratch, 'report.api.md'), 'utf8'));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/**
 * Removes API Extractor's annotations, but keeps a marker on each export that has no doc comment.
 * @param {string} text
 */
function tidy(text) {
  return text
    .replace(
      /^> Do not edit.*/m,
      '> Made by `npm run generate`. docs/compatibility.md says what later releases keep.',
    )
    .replace(/^\/\/ @public \(undocumented\)\n(?=export)/gm, '// No doc comment\n')
    .replace(/^ *\/\/ (@public|\(undocumented\)|\(No @packageDocumentation).*\n/gm, '')
    .replace(/\n{3,}/g, '\n\n');
}
