export { exportDawproject, type ExportedProject } from './dawproject/export.ts';
export { importProject, type ImportedProject } from './import.ts';
export { exportMidi, type ExportedMidi, type MidiExportOptions } from './midi/export.ts';
