export { change } from './processing/analysis/change/change.ts';
export type { ChangeOptions } from './processing/analysis/change/inputs.ts';
export type { ChangeReport } from './processing/analysis/change/model.ts';
export { compare } from './processing/analysis/compare/compare.ts';
export type { CompareOptions } from './processing/analysis/compare/inputs.ts';
export type { CompareReport, Comparison } from './processing/analysis/compare/model.ts';
export {
  type CalibrateOptions,
  type Calibration,
  calibrate,
  type Estimate,
} from './processing/calibration/calibrate.ts';
export { InputError, type InputProblem } from './processing/errors.ts';
export type { Box, Point } from './processing/geodesy/box.ts';
export { type Crs, resolveCrs } from './processing/geodesy/crs.ts';
export { createTransform, type Transform } from './processing/geodesy/transform.ts';
export { type RefreshOptions, type ReportOutcome, refreshReports } from './processing/monitoring/survey-reports.ts';
export { type WatchOptions, watchSurvey } from './processing/monitoring/watch.ts';
export { type ProcessOptions, type ProfileOutcome, processSurvey } from './processing/process-survey.ts';
export { type AddOptions, addReference } from './processing/references/add.ts';
export type { Reporter, Warn } from './processing/reporter.ts';
export { prepareDemo } from './processing/simulation/demo.ts';
export { type InitResult, initSurvey } from './processing/survey/init.ts';
export { type Facts, type Finding, inspect } from './processing/survey/inspect.ts';
export type { ProfileSettings } from './processing/survey/schema.ts';
export { readSurvey, type Survey } from './processing/survey/survey.ts';
export type { ProfileItem } from './processing/workspace/item.ts';
export { removeLayer } from './processing/workspace/remove.ts';
export type { ShelvedItem } from './processing/workspace/shelved-item.ts';
export { writePluginArchive } from './qgis-integration/plugin-archive.ts';
export {
  type QgisProjectOptions,
  type QgisProjectResult,
  writeQgisProject,
} from './qgis-integration/project/write-project.ts';
export type { RequestRecord } from './server/app.ts';
export { listLayers } from './server/clients/layer-list.ts';
export type { LayerEntry } from './server/clients/layer-list-types.ts';
export { type ExportOptions, type ExportResult, exportLayer } from './server/export/export-layer.ts';
export { type PublishOptions, type PublishResult, publish } from './server/publish/publish.ts';
export { type RunningServer, type ServeOptions, serve } from './server/serve.ts';
