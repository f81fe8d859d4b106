// A signal whose every sample names its own frame, so that a loopback take shows exactly what became of it.
import { spawn } from 'node:child_process';

const PERIOD_FRAMES = 2 ** 19;
const STEP = 2 ** -21;

export const pilotSignal = () =>
  Float32Array.from({ length: PERIOD_FRAMES }, (_, frame) => (frame + 1) * STEP);
export const pilotClip = (file, length) => ({ file, length, loop: { start: 0, end: PERIOD_FRAMES } });

export const describeMisplaced = ({ misplacedFrames, furthestFrames }) =>
  misplacedFrames === 0 ? '0' : `${misplacedFrames}, by at most ${(furthestFrames / 48).toFixed(1)} ms`;

/** Counts the frames of a take's first channel that are silent, and those that are not where they were played. */
export async function judgePilot(path) {
  const args = ['-v', 'error', '-i', path, '-af', 'pan=mono|c0=c0', '-f', 'f32le', '-'];
  const counts = { frames: 0, silentFrames: 0, misplacedFrames: 0, furthestFrames: 0 };
  let rest = Buffer.alloc(0);
  for await (const chunk of spawn('ffmpeg', args).stdout) {
    const bytes = Buffer.concat([rest, chunk]);
    const whole = bytes.length - (bytes.length % 4);
    for (let at = 0; at < whole; at += 4, counts.frames++) {
      const sample = bytes.readFloatLE(at);
      const distance = Math.abs(sample / STEP - 1 - (counts.frames % PERIOD_FRAMES));
      // The smallest sample that names a frame is one step.
      if (Math.abs(sample) < STEP / 2) counts.silentFrames++;
      else if (distance > 0) {
        counts.misplacedFrames++;
        counts.furthestFrames = Math.max(counts.furthestFrames, Math.min(distance, PERIOD_FRAMES - distance));
      }
    }
    rest = bytes.subarray(whole);
  }
  return counts;
}
