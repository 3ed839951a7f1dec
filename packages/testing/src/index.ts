export {
  type Duration,
  type FirmwareOptions,
  Rig,
  type RigOptions,
  type SymbolOptions,
  type WaitOptions,
} from './rig.js';
