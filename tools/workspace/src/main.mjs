// The root's npm scripts that need more than one command, and `exec` for those that need only an install.
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, cleanBuild, install, pack, run, ToolFailure } from './commands.mjs';
import { ROOT } from './paths.mjs';
import { findTakenFlag } from './taken-flags.mjs';

const ALL_PACKAGES = ['--config', 'tools/workspace/src/vitest/all-packages.mjs'];

/**
 * Runs one of our built programs in this process, so that it owns the terminal and the signals.
 * @param {string} path
 * @param {string[]} args
 */
async function runProgram(path, args) {
  build();
  // npm starts scripts in the root, but file names are meant from where the user stands.
  process.chdir(process.env.INIT_CWD ?? '.');
  process.argv = [process.argv[0], join(ROOT, path), ...args];
  await import(pathToFileURL(process.argv[1]).href);
}

/** @param {string[]} command */
function exec([tool, ...args]) {
  install();
  run(tool, ...args);
}

/** @type {Record<string, (args: string[]) => unknown>} */
const SCRIPTS = {
  exec,
  async start(args) {
    const flag = findTakenFlag(process.env);
    if (flag !== undefined) {
      process.stderr.write(`am186: npm took ${flag} for itself; write "npm start -- ARGS"\n`);
      process.exitCode = 2;
    } else await runProgram('tools/cli/dist/am186.js', args.length > 0 ? args : ['run']);
  },
  vectors: (args) => runProgram('tools/conformance/dist/main.js', args),
  region: (args) => runProgram('tools/conformance/dist/region.js', args),
  bench: (args) => runProgram('tools/bench/dist/main.js', args),
  test(args) {
    // Turbo chooses packages. Only vitest can choose files by their path.
    const isByPath = args.length > 0 && !args[0].startsWith('-');
    if (isByPath) exec(['vitest', 'run', ...ALL_PACKAGES, ...args]);
    else exec(['turbo', 'run', 'test', '--continue', ...args]);
  },
  watch: (args) => exec(['vitest', 'watch', ...ALL_PACKAGES, ...args]),
  // npm runs this in its own clone, for an install from git. pnpm runs it after each install of ours.
  prepare: () => process.env.npm_config_user_agent?.startsWith('pnpm') || build(),
  tarballs([folder = '.']) {
    cleanBuild();
    pack(resolve(process.env.INIT_CWD ?? '.', folder));
  },
  release() {
    cleanBuild();
    // Through pnpm, which alone puts versions in the place of `workspace:^`.
    run('pnpm', 'exec', 'changeset', 'publish');
  },
  async generate(filters) {
    build();
    await (await import('./generate.mjs')).generate(filters);
  },
  async firmware(args) {
    const { assembleAll } = await import('./firmware.mjs');
    try {
      assembleAll(args);
    } catch (error) {
      process.stderr.write(`${error instanceof Error ? error.message : error}\n`);
      process.exitCode = 1;
    }
  },
};

const [script, ...args] = process.argv.slice(2);
try {
  await SCRIPTS[script](args);
} catch (error) {
  if (!(error instanceof ToolFailure)) throw error;
  process.exitCode = 1;
}
