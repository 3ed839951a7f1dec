// A Vite plugin with which tests import every package from its source, so that nothing has to be built.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { manifestOf, packageFolders, ROOT } from '../paths.mjs';

const GENERATOR = join(ROOT, 'packages/cpu-core/src/interpreter/generate.ts');
const MONITOR_ROM = join(ROOT, 'packages/monitor/firmware/monitor.bin');

/**
 * The modules that a build writes. Each gives its code, and the files that it was made from.
 * @type {Record<string, () => Promise<{ code: string, files: string[] }>>}
 */
const GENERATED = {
  async '#interpreter'() {
    const { module, dependencies } = await runnerImport(GENERATOR, { plugins: [sources()] });
    const { generateInterpreter } = /** @type {{ generateInterpreter(): string }} */ (module);
    return { code: generateInterpreter(), files: [GENERATOR, ...dependencies] };
  },
  async '#rom'() {
    const code = `export const ROM = [${readFileSync(MONITOR_ROM).join()}];`;
    return { code, files: [MONITOR_ROM] };
  },
};

/** @returns {import('vite').Plugin} */
export function sources() {
  const entries = new Map(packageFolders().flatMap(sourceEntries));
  return {
    name: 'am186-sources',
    enforce: 'pre',
    resolveId: (name) => (name in GENERATED ? `\0generated:${name.slice(1)}` : entries.get(name)),
    async load(id) {
      if (!id.startsWith('\0generated:')) return undefined;
      const { code, files } = await GENERATED[`#${id.split(':')[1]}`]();
      for (const file of files) this.addWatchFile(file);
      return code;
    },
  };
}

/**
 * @param {string} folder
 * @returns {[name: string, source: string][]} The source file behind each of a package's entry points.
 */
function sourceEntries(folder) {
  const { name, exports = {} } = manifestOf(folder);
  return Object.entries(exports).flatMap(([subpath, { types }]) => {
    if (types === undefined) return [];
    const source = types.replace('dist/', 'src/').replace(/\.d\.ts$/, '.ts');
    return [[name + subpath.slice(1), join(folder, source)]];
  });
}
