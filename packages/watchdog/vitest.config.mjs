import { testConfig } from '../../tools/workspace/src/vitest/config.mjs';

export default testConfig(import.meta.url);
