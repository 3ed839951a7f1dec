// One run of vitest over all packages, for watch mode and for choosing tests by their path.
import { defineConfig } from 'vitest/config';
import { ROOT } from '../paths.mjs';

export default defineConfig({
  root: ROOT,
  test: { projects: ['{packages,tools}/*/vitest.config.mjs'] },
});
