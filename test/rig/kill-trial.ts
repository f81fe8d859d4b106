import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SessionStore } from '../../engine/store/store.ts';
import { startStudio } from './studio.ts';

/** Kills the app `afterMs` into a take in an untitled session, amid a stream of edits, and counts what is gone. */
export async function killWhileRecording(card, blockFrames, afterMs) {
  const studio = await startStudio(card, null, blockFrames);
  await studio.request('newSession');
  await studio.request('edit', { edit: { type: 'addTrack', name: 'Mic', settings: { armed: true } } });
  const { folder } = (await studio.view()).state.document;
  await studio.request('record');
  let acknowledged = 0;
  void (async () => {
    for (;;) {
      await studio.request('edit', { edit: { type: 'addMarker', at: acknowledged, name: 'Edit' } });
      acknowledged++;
      await sleep(10);
    }
  })();
  await sleep(afterMs);
  await studio.stop('SIGKILL');

  const take = join(folder, 'audio/Mic 1.wav');
  const soxi = spawnSync('soxi', ['-V1', '-s', take], { encoding: 'utf8' });
  const isValid = soxi.status === 0 || !existsSync(take);
  const store = SessionStore.open(folder);
  const keptFrames = store.session.tracks[0].clips[0]?.length ?? 0;
  const keptEdits = store.session.markers.filter(({ name }) => name === 'Edit').length;
  while (store.undo());
  const isUndoWhole = store.session.tracks.length === 0;
  store.close();
  const playedFrames = studio.frame?.playheadFrame ?? 0;
  return {
    isValid,
    isUndoWhole,
    acknowledged,
    lostEdits: Math.max(0, acknowledged - keptEdits),
    /** Behind the playhead: by the header as the kill left it, and after recovery. */
    headerLagFrames: Math.max(0, playedFrames - Number(soxi.stdout)),
    lostFrames: Math.max(0, playedFrames - keptFrames),
  };
}
