export { alignFiles, type FileAlignment } from './align.ts';
export { analyzeFile, type ChannelAnalysis, type FileAnalysis } from './analyze.ts';
export { checkSession, type CheckOptions, type CheckReport } from './check/check-session.ts';
export type { Check, CheckFailure, CheckResult } from '../session/checks/types.ts';
export { compare, type CompareOptions, type Comparison } from './compare/compare.ts';
export type { Comparand } from './compare/operand.ts';
export { convertFile, type ConvertOptions, type ConvertResult } from './convert.ts';
export { generateFile, type GenerateOptions } from './generate.ts';
export type { EffectSetting } from './with-effects.ts';
export { exportSession } from './export/export-session.ts';
export { EXPORT_PRESETS, type ExportPreset } from './export/presets.ts';
export { exportJobOptions } from './export/saved-jobs.ts';
export type { GivenSessionInFolder as SessionInFolder, SessionTarget } from '../store/load.ts';
export { runTask } from './tasks/run.ts';
export type {
  AudioTask,
  EditOutcome,
  ExportFormat,
  ExportOptions,
  ExportReport,
  ExportResult,
} from './types.ts';
export type { ExportSettings, ImportOptions, JobControl } from './types.ts';
