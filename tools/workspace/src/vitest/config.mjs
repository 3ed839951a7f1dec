// The test settings that every package's vitest.config.mjs uses.
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { ROOT } from '../paths.mjs';
import { sources } from './sources.mjs';

/**
 * @param {string} url Of the package's vitest.config.mjs.
 * @param {object} [options]
 * @param {boolean} [options.runsBuild] Whether some tests start built code in a process of its own.
 *   The package's `test` task in turbo.json must then depend on the build too.
 * @param {string[]} [options.include]
 * @param {string[]} [options.exclude]
 * @returns {import('vitest/config').ViteUserConfig}
 */
export function testConfig(url, options = {}) {
  const { runsBuild = false, include = ['src/**/*.test.{ts,mjs}'], exclude = [] } = options;
  const root = fileURLToPath(new URL('.', url));
  return defineConfig({
    root,
    plugins: [sources()],
    test: {
      name: basename(root),
      include,
      exclude,
      testTimeout: 60_000,
      hookTimeout: 60_000,
      // Loading all the sources again for each file would take longer than most files' tests.
      isolate: runsBuild,
      server: { deps: { external: [/\/dist\//] } },
      ...(runsBuild && {
        globalSetup: fileURLToPath(new URL('build-first.mjs', import.meta.url)),
        // Such tests import little of what they run, so any source file may matter to them.
        forceRerunTriggers: [join(ROOT, '{packages,tools}/*/{src,firmware}/**')],
      }),
    },
  });
}
