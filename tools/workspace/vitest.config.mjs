import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['{packages,tools}/*/src/**/*.test.{ts,mjs}'],
    testTimeout: 60_000,
    // Node runs built code as it is: vitest's own loader would slow the interpreter severalfold.
    server: { deps: { external: [/\/dist\//] } },
  },
});
