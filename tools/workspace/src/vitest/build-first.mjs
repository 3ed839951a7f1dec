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
  // These tests import little of what they run, so a change to any source may matter to them.
  const folders = packageFolders().flatMap((at) => [join(at, 'src'), join(at, 'firmware')]);
  project.vitest.vite.watcher.add(folders);
  project.vitest.config.forceRerunTriggers.push(...folders.map((folder) => join(folder, '**')));
  project.onTestsRerun(build);
}
