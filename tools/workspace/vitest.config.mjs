import { testConfig } from './src/vitest/config.mjs';

/** These need the registry, and take minutes. */
const INSTALLS = ['src/install.test.mjs'];
const OTHERS = {
  include: ['src/**/*.test.mjs', '../../docs/examples/*.test.ts'],
  exclude: INSTALLS,
};

export default ({ mode }) =>
  testConfig(import.meta.url, {
    runsBuild: true,
    ...(mode === 'install' ? { include: INSTALLS } : OTHERS),
  });
