export { applyEdit } from './edits/apply.ts';
export type { ClipChanges, Edit, NewClip, NewEffect, NewPoint, StripChanges } from './edits/types.ts';
export { emptySession, parseSession } from './parse.ts';
export { serialiseSession } from './serialise.ts';
export type { AutomationLane, AutomationPoint, Clip, EffectSlot, Fader, FrameRange } from './types.ts';
export type { ExportJob, Marker, Send, Session, Strip, Track } from './types.ts';
