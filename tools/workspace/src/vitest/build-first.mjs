// The global set-up of tests that start built code. It builds before each run, in watch mode too.
import { join } from 'node:path';
import { build } from '../commands.mjs';
import { packageFolders } from '../paths.mjs';

/**
 * @param {import('vitest/node').TestProject} project
 * @returns {void}
 */
export default function buildFirst(project) {
  // Turbo sets this for its tasks, and has done the build that the task depends on.
  if (process.env.TURBO_HASH) return;
  build();
  project.vitest.vite.watcher.add(packageFolders().map((folder) => join(folder, 'src')));
  project.onTestsRerun(build);
}
