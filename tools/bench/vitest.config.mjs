import { testConfig } from '../workspace/src/vitest/config.mjs';

export default testConfig(import.meta.url, { runsBuild: true });
