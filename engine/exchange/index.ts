export { exportDawproject, type ExportedProject } from './dawproject/export.ts';
export { importProject, type ImportedProject } from './import.ts';
