// The README describes what this builds, under "The build".
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { build, defineConfig } from 'vite';

const here = (path) => new URL(path, import.meta.url);
const EMPTY = '\0empty';

/** Runs src/warm-up.ts in a process of its own, since a cache is valid only for the same V8 flags. */
async function makeCodeCache() {
  const { output } = await build({
    configFile: false,
    logLevel: 'warn',
    build: { ssr: 'src/warm-up.ts', write: false, rolldownOptions: { output: { format: 'cjs' } } },
  });
  execFileSync(process.execPath, ['--input-type=commonjs', '--eval', output[0].code], {
    cwd: here('.'),
    env: { ...process.env, NODE_OPTIONS: '' },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
}

export default defineConfig({
  define: {
    BUILD_VERSION: JSON.stringify(JSON.parse(readFileSync(here('package.json'), 'utf8')).version),
  },
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20.19',
    sourcemap: true,
    license: { fileName: 'licenses.txt' },
    rolldownOptions: {
      input: { am186: 'src/am186.ts', 'am186-main': 'src/main.ts' },
      preserveEntrySignatures: 'allow-extension',
      output: {
        format: 'cjs',
        strict: true,
        // V8 folds a `const` into optimized code, but reloads a `var` at each use.
        topLevelVar: false,
        entryFileNames: '[name].js',
        chunkFileNames: 'am186-[name].js',
        comments: false,
        minify: {
          compress: false,
          mangle: false,
          codegen: { removeWhitespace: false, asciiOnly: true },
        },
      },
    },
  },
  plugins: [
    {
      // Commander needs this slow import only for subcommands that are programs, and we have none.
      name: 'no-child-process',
      enforce: 'pre',
      resolveId: (id, importer) =>
        id === 'node:child_process' && importer?.includes('/commander/') ? EMPTY : null,
      load: (id) => (id === EMPTY ? 'export {};' : null),
    },
    {
      name: 'executable',
      async writeBundle() {
        writeFileSync(here('dist/package.json'), '{ "type": "commonjs" }\n');
        chmodSync(here('dist/am186.js'), 0o755);
        await makeCodeCache();
      },
    },
    {
      name: 'workbench',
      writeBundle() {
        cpSync(here('../workbench/dist'), here('dist/workbench'), { recursive: true });
        // The page's scripts are ES modules, unlike the rest of dist.
        writeFileSync(here('dist/workbench/package.json'), '{ "type": "module" }\n');
      },
    },
  ],
});
