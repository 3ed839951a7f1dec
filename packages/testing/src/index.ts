export { Coverage, type CoverageOptions, type CoverageReport } from '@am186/debug';
export {
  type Duration,
  type FirmwareOptions,
  Rig,
  type RigOptions,
  type WaitOptions,
} from './rig.js';
