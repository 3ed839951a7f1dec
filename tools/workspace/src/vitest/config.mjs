// The test settings that every package's vitest.config.mjs uses.
import { basename, join, relative, sep } from 'node:path';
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
  const fromRoot = (/** @type {string} */ glob) =>
    relative(ROOT, join(root, glob)).replaceAll(sep, '/');
  return defineConfig({
    root,
    plugins: [sources()],
    test: {
      name: basename(root),
      // A filter on the command line is matched with paths from here, so it can name a package.
      dir: ROOT,
      include: include.map(fromRoot),
      exclude: exclude.map(fromRoot),
      testTimeout: 60_000,
      hookTimeout: 60_000,
      // Loading all the sources again for each file would take longer than most files' tests.
      isolate: runsBuild,
      server: { deps: { external: [/\/dist\//] } },
      globalSetup: runsBuild ? fileURLToPath(new URL('build-first.mjs', import.meta.url)) : [],
    },
  });
}
