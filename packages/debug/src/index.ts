export type { PioMode } from '@am186/device';
export { CallStack } from './call-stack/call-stack.js';
export { formatCallStack } from './call-stack/format.js';
export type { FrameEntry, StackFrame } from './call-stack/stack-frame.js';
export { CallStackLog } from './call-stack-log.js';
export { formatCallers, isAtCause } from './callers.js';
export { type ChipSuggestion, suggestChips } from './chip-fit.js';
export { Coverage, type CoverageOptions, type CoverageReport } from './coverage/coverage.js';
export type { CoverageTotal } from './coverage/lcov.js';
export {
  Debugger,
  type DebuggerOptions,
  type Destination,
  type History,
} from './debugger/debugger.js';
export type { Catchpoint, Stop, Watchpoint } from './debugger/stop.js';
export { describeDiagnostic, type GroupedDiagnostic, groupDiagnostics } from './diagnostics.js';
export { type GdbProgram, GdbServer, type GdbServerOptions, type GdbState } from './gdb/server.js';
export {
  type PinState,
  pinStates,
  type RegisterValue,
  registerValues,
} from './inspect.js';
export type { Instrument } from './instrument.js';
export { describeCodeAt, formatPlace } from './place.js';
export { formatProfile } from './profile/format.js';
export { Profile, type ProfileOptions } from './profile/profile.js';
export type {
  ProfiledCode,
  ProfiledInterrupt,
  ProfiledPath,
  ProfiledStack,
  ProfileReport,
} from './profile/report.js';
export { formatSpeedscope } from './profile/speedscope.js';
export type { Change } from './recording.js';
export { hasCrashed } from './stall/blank.js';
export { explainStall, type StallOptions } from './stall/explain.js';
export { awaitsInput } from './stall/input.js';
export { StallWatcher } from './stall/watcher.js';
export type {
  BusEvent,
  DmaEvent,
  InstructionEvent,
  InterruptEvent,
  RegisterEvent,
  ReturnEvent,
  TraceEvent,
} from './trace/events.js';
export { formatTraceJson } from './trace/json.js';
export { formatTraceText } from './trace/text.js';
export { TRACE_KINDS, Trace, type TraceKind, type TraceOptions } from './trace/trace.js';
export { WaveformRecord, type WaveformStretch } from './waveform/record.js';
export type { WaveformSignal } from './waveform/signals.js';
export { type VcdOptions, VcdWriter } from './waveform/vcd.js';
export type { WaveformOptions } from './waveform/waveform.js';
