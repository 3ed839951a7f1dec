export { type ContractRule, deviceContract } from './contract.js';
export { type PinChange, TestBench } from './test-bench.js';
