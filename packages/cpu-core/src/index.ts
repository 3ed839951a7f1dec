export type { Branch, BranchBatch, BranchTraceOptions } from './branch-batch.js';
export type { CpuOptions, CpuPins, Engine, Ports, StandaloneOptions } from './connections.js';
export { Cpu } from './cpu.js';
export type { CpuStep, InterruptCause } from './debug-hooks.js';
export { type Disassembly, disassemble, type JumpTarget } from './disassembler.js';
export type { BranchKind } from './model/branch-record.js';
export type { ByteRegisterName, RegisterName } from './model/register-names.js';
export type { CpuRegisters } from './register-view.js';
