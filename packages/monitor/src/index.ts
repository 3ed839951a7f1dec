export { exitStatus } from './launch-record.js';
export { loadMonitor, loadProgram, loadUnderMonitor, type ProgramOptions } from './load.js';
export { pcHardware } from './pc-hardware.js';
