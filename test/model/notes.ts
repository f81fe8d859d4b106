// What a track's note clips show, worked out turn by turn into one plain clip. It shares no code with the engine.

const NEAR = 1e-7;
const isNear = (first, second) => Math.abs(first - second) < NEAR;

/** Each stretch of a clip's own beats that it plays, and what to add to reach the song's. */
function turnsOf({ beat, beats, offset, loop }) {
  let from = offset;
  while (loop && from > loop.end - NEAR) from -= loop.end - loop.start;
  const turns = [];
  for (let done = 0; done < beats - NEAR; from = loop?.start) {
    const length = Math.min(beats - done, loop ? loop.end - from : Infinity);
    turns.push({ from, to: from + length, shift: beat + done - from });
    done += length;
  }
  return turns;
}

function notesOf(turns) {
  const pieces = turns.flatMap(({ from, to, shift, notes }) =>
    notes
      .filter(({ beat, beats }) => beat < to - NEAR && beat + beats > from + NEAR)
      .map(({ beat, beats, key, velocity }) => ({
        key,
        velocity,
        start: Math.max(beat, from) + shift,
        end: Math.min(beat + beats, to) + shift,
        isCutInto: beat < from - NEAR,
        isCutOff: beat + beats > to + NEAR,
      })),
  );
  const notes = [];
  for (const piece of pieces.sort((first, second) => first.start - second.start)) {
    const meeting = notes.filter(
      ({ key, end, isCutOff }) =>
        piece.isCutInto && isCutOff && key === piece.key && isNear(end, piece.start),
    );
    const tied = meeting.find(({ velocity }) => velocity === piece.velocity) ?? meeting[0];
    if (tied) Object.assign(tied, { end: piece.end, isCutOff: piece.isCutOff });
    else notes.push(piece);
  }
  return notes.map(({ key, velocity, start, end }) => {
    return { key, velocity, beat: Math.max(0, start), beats: Math.max(1e-6, end - start) };
  });
}

/** The examples move only the sustain pedal and the bend, both of which end with their clip. */
function controlsOf(turns, type) {
  const [ends, starts, moves] = [[], [], []];
  for (const { from, to, shift, controls } of turns) {
    const reached = controls.filter((control) => control.type === type && control.beat < to - NEAR);
    const inForce = reached.findLast(({ beat }) => beat < from - NEAR);
    if (inForce) starts.push({ ...inForce, beat: from + shift });
    for (const move of reached)
      if (move.beat >= from - NEAR) moves.push({ ...move, beat: move.beat + shift });
    if (reached.at(-1)?.value) ends.push({ ...reached.at(-1), beat: to + shift, value: 0 });
  }
  const all = [...ends, ...starts, ...moves];
  const isOverruled = (control, index) => all.slice(index + 1).some(({ beat }) => isNear(beat, control.beat));
  return all
    .filter((control, index) => moves.includes(control) || !isOverruled(control, index))
    .map((control) => ({ ...control, beat: Math.max(0, Number(control.beat.toFixed(11))) }));
}

export function plainClipOf({ noteClips }) {
  const turns = noteClips.flatMap((clip) =>
    clip.mute ? [] : turnsOf(clip).map((turn) => ({ ...turn, notes: clip.notes, controls: clip.controls })),
  );
  const controls = ['controller', 'bend'].flatMap((type) => controlsOf(turns, type));
  return { beats: 1000, notes: notesOf(turns), controls };
}

/** For each note track, the keys that are down at a beat. */
export function keysDown({ tracks }) {
  const parts = tracks.map((track) => plainClipOf(track).notes);
  const keysAt = (notes, at) =>
    notes.flatMap(({ beat, beats, key }) => (beat <= at && at < beat + beats ? key : []));
  return (at) => parts.map((notes) => [...new Set(keysAt(notes, at))].sort());
}
