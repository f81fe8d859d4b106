// What a session should sound like, worked out frame by frame from what the screen shows. It shares no code with the
// engine, knows nothing of freezing, and has mono and stereo strips and the gain effect and macros only.
//
// The engine moves parameters on a grid and rounds their steps, so each signal carries a bound on how far it may be off.

const GRID_FRAMES = 32;
const STEP_SECONDS = 0.01;

const SHAPES = {
  linear: (x) => x,
  'equal-power': (x) => Math.sin((x * Math.PI) / 2),
  fast: (x) => 1 - (1 - x) ** 3,
  slow: (x) => x ** 3,
  's-curve': (x) => Math.sin((x * Math.PI) / 2) ** 2,
};

const gainOf = (db) => (db <= -144 ? 0 : 10 ** (db / 20));
const blendOf = ({ invert }, db, mix) => 1 - mix + mix * gainOf(db) * (invert ? -1 : 1);
const endOf = ({ start, length }) => start + length;

function sourceFrame({ start, offset, loop }, frame) {
  const straight = offset + frame - start;
  return loop && straight >= loop.end
    ? loop.start + ((straight - loop.end) % (loop.end - loop.start))
    : straight;
}

/** The longest crossfade at an edge replaces a shorter fade. */
function fadesOf(clip, clips) {
  const rise = { frames: clip.fadeIn, hidden: clip.fadeInBefore, shape: clip.fadeInShape };
  const fall = { frames: clip.fadeOut, hidden: clip.fadeOutAfter, shape: clip.fadeOutShape };
  for (const other of clips) {
    const [first, second, fade] = other.start < clip.start ? [other, clip, rise] : [clip, other, fall];
    const frames = endOf(first) - second.start;
    const isStaggered = first.start < second.start && endOf(first) < endOf(second);
    if (!isStaggered || other.mute || !(clip.crossfade || other.crossfade) || frames <= fade.frames) continue;
    const isSameAudio =
      JSON.stringify([sourceOf(first), first.channel, first.loop]) ===
        JSON.stringify([sourceOf(second), second.channel, second.loop]) &&
      sourceFrame(first, second.start) === sourceFrame(second, second.start);
    Object.assign(fade, { frames, hidden: 0, shape: isSameAudio ? 'linear' : 'equal-power' });
  }
  return [rise, fall];
}

const fadeGain = ({ frames, hidden, shape }, fromEdge) =>
  fromEdge >= frames ? 1 : SHAPES[shape]((hidden + fromEdge) / (hidden + frames));

export function sourceOf({ file, speed, stretch, stretchMode, semitones, keepFormants, reverse, ...clip }) {
  const warp = clip.warp.some(({ source, at }) => source !== at) ? clip.warp : [];
  const { speedCurve, pace } = clip;
  const isPlain = stretch === 1 && !semitones && !reverse && warp.length + pace.length === 0;
  const kit = isPlain && clip.kit.every((member) => member.file || member.delay === 0) ? [] : clip.kit;
  const bends = Object.entries({ kit, speedCurve, warp, pace }).filter(([, list]) => list.length > 0);
  // A bent source is always `studio`, and is reversed first.
  const rest =
    bends.length > 0 ? { bends: { ...Object.fromEntries(bends), reverse } } : { stretchMode, reverse };
  return { file, speed, stretch, semitones, keepFormants, ...rest };
}

function panGain(from, fromCount, to, toCount, pan = 0, width = 1) {
  if (toCount === 1) return 1 / fromCount;
  if (fromCount === 1) return Math.sin(((1 + (to === 0 ? -pan : pan)) * Math.PI) / 4);
  const away = Math.max(0, to === 0 ? pan : -pan);
  return (Math.cos((away * Math.PI) / 2) * (from === to ? 1 + width : 1 - width)) / 2;
}

function laneValue(points, frame, isSwitch) {
  const index = points.findLastIndex(({ at }) => at <= frame);
  const from = points[Math.max(0, index)];
  const to = index >= 0 && points[index + 1];
  if (isSwitch) return Number(from.value >= 0.5);
  if (!to) return from.value;
  const x = (frame - from.at) / (to.at - from.at);
  return (
    from.value +
    (to.value - from.value) *
      (Math.abs(from.curve) > 1e-9 ? Math.expm1(from.curve * x) / Math.expm1(from.curve) : x)
  );
}

function rangeOf(param) {
  if (/^effects.*gainDb$/s.test(param)) return [-120, 48];
  return param.endsWith('gainDb') ? [-144, 48] : ({ pan: [-1, 1], width: [0, 2] }[param] ?? [0, 1]);
}

const laneValues = new WeakMap();

function foldersOver({ folder }, { buses, vcas }) {
  const holder = [...buses, ...vcas].find(({ id }) => id === folder);
  return holder ? [holder, ...foldersOver(holder, { buses, vcas })] : [];
}

/** Whether solo lets the path from one strip to another through. */
function soloPaths({ tracks, buses, master, vcas }) {
  const strips = [...tracks, ...buses, master];
  const find = (id) => strips.find((strip) => strip.id === id);
  const targets = ({ output, sends }) =>
    [output, ...sends.map(({ to }) => to)].flatMap((id) => find(id) ?? []);
  const isSoloed = (strip) =>
    [strip, ...vcas.filter(({ id }) => id === strip.vca), ...foldersOver(strip, { buses, vcas })].some(
      ({ solo }) => solo,
    );
  const isSafe = (strip) => strip.soloSafe || buses.some((bus) => bus.id === strip.output && isSafe(bus));
  const carries = (strip) =>
    isSoloed(strip) ||
    isSafe(strip) ||
    strips.some((other) => targets(other).includes(strip) && carries(other));
  const leadsToSolo = (strip) => isSoloed(strip) || targets(strip).some(leadsToSolo);
  return (from, to) => !strips.some(isSoloed) || carries(from) || leadsToSolo(to);
}

/** How many channels a track has. `audioOf` gives the channels of a clip's source. */
export function widthOf({ channels, clips, inputs }, audioOf) {
  const widths = clips.map((clip) => (clip.channel === null ? audioOf(clip).length : 1));
  return channels ?? (clips.length > 0 ? Math.max(...widths) : inputs.length);
}

/**
 * The master's first frames: for each channel, its `samples`, and the `slack` by which each may be off.
 * `instrumentOf` gives the channels that a track's notes make, if it has an instrument.
 */
export function soundOnScreen(session, audioOf, frames, instrumentOf) {
  const silence = (count) =>
    Array.from({ length: count }, () => ({
      samples: new Float64Array(frames),
      slack: new Float64Array(frames),
    }));
  const strips = [...session.tracks, ...session.buses, session.master];
  const isOpen = soloPaths(session);
  const stepFrames = Math.ceil(STEP_SECONDS * session.sampleRate) + GRID_FRAMES;
  const length = frames + GRID_FRAMES + 1;
  const [gains, travel, rounding] = [0, 1, 2].map(() => new Float64Array(length));

  /** A value for each frame, and the frames at which it jumps. A static one has a single value. */
  function control(fader, param, value) {
    let { values, steps } = automated(fader, param, value);
    const macros = (fader.modulators ?? []).filter(({ bypass }) => !bypass);
    for (const { id, params, targets } of macros) {
      const { depth } = targets.find((target) => target.param === param) ?? {};
      if (depth === undefined) continue;
      const macro = control(fader, `modulators.${id}.value`, params.value);
      const sum = values;
      values = Float64Array.from(
        { length: Math.max(sum.length, macro.values.length) },
        (_, frame) => (sum[frame] ?? sum[0]) + depth * (macro.values[frame] ?? macro.values[0]),
      );
      steps = [...steps, ...macro.steps];
    }
    const [min, max] = rangeOf(param);
    return {
      values: macros.length > 0 ? values.map((each) => Math.min(max, Math.max(min, each))) : values,
      steps,
    };
  }

  function automated(fader, param, value) {
    const lane = fader.automationMode !== 'off' && fader.automation.find((each) => each.param === param);
    if (!lane || lane.points.length === 0) return { values: [Number(value)], steps: [] };
    const { points } = lane;
    const isSwitch = typeof value === 'boolean';
    const values =
      laneValues.get(points) ??
      new Float64Array(length).map((_, frame) => laneValue(points, frame, isSwitch));
    laneValues.set(points, values);
    const isStep = ({ at, value }, index) =>
      index > 0 && value !== points[index - 1].value && (isSwitch || at - points[index - 1].at <= 1);
    return { values, steps: points.filter(isStep).map(({ at }) => at) };
  }

  /** Adds one channel to another, at a gain that depends on some controls. */
  function add(target, source, controls, gainFor) {
    const now = controls.map(({ values }) => values[0]);
    const moving = [...controls.keys()].filter((index) => controls[index].values.length > 1);
    gains.fill(gainFor(now));
    travel.fill(0);
    for (let frame = 1; moving.length > 0 && frame < length; frame++) {
      let hasMoved = false;
      for (const index of moving) {
        hasMoved ||= now[index] !== controls[index].values[frame];
        now[index] = controls[index].values[frame];
      }
      gains[frame] = hasMoved ? gainFor(now) : gains[frame - 1];
      travel[frame] = travel[frame - 1] + Math.abs(gains[frame] - gains[frame - 1]);
    }
    rounding.fill(0);
    for (const at of controls.flatMap(({ steps }) => steps))
      rounding.fill(1, Math.max(0, at - GRID_FRAMES), at + stepFrames);
    for (let frame = 0; frame < frames; frame++) {
      const doubt = rounding[frame]
        ? 1e3
        : travel[frame + GRID_FRAMES] - travel[Math.max(0, frame - GRID_FRAMES)];
      const sample = source.samples[frame];
      const size = Math.abs(gains[frame]);
      target.samples[frame] += sample * gains[frame];
      target.slack[frame] += source.slack[frame] * (size + doubt) + Math.abs(sample) * (doubt + 2e-6 * size);
    }
  }

  function route(targets, sources, controls, gainFor) {
    targets.forEach((target, to) =>
      sources.forEach((source, from) =>
        add(target, source, controls, (values) =>
          gainFor([from, sources.length, to, targets.length], ...values),
        ),
      ),
    );
    return targets;
  }

  function clipsOf(track) {
    const channels = silence(widthOf(track, audioOf));
    for (const clip of track.clips.filter(({ mute }) => !mute)) {
      const audio =
        clip.channel === null ? audioOf(clip) : audioOf(clip).slice(clip.channel, clip.channel + 1);
      const [rise, fall] = fadesOf(clip, track.clips);
      const effectsGain = clip.effects.reduce(
        (gain, { params }) => gain * blendOf(params, params.gainDb, params.mix),
        1,
      );
      for (const [from, source] of audio.entries()) {
        for (const [to, { samples, slack }] of channels.entries()) {
          const gain = effectsGain * gainOf(clip.gainDb) * panGain(from, audio.length, to, channels.length);
          for (let frame = clip.start; gain !== 0 && frame < Math.min(frames, endOf(clip)); frame++) {
            const sample =
              gain *
              fadeGain(rise, frame - clip.start) *
              fadeGain(fall, endOf(clip) - frame) *
              (source[sourceFrame(clip, frame)] ?? 0);
            samples[frame] += sample;
            slack[frame] += 2e-6 * Math.abs(sample);
          }
        }
      }
    }
    return channels;
  }

  function inputsOf(bus) {
    const sum = silence(bus.channels ?? 2);
    for (const strip of strips.filter((other) => isOpen(other, bus))) {
      if (strip.output === bus.id) route(sum, outputOf(strip), [], (path) => panGain(...path));
      for (const { to, gainDb, preFader } of strip.sends.filter((send) => send.to === bus.id))
        route(
          sum,
          outputOf(strip, preFader),
          [control(strip, `sends.${to}.gainDb`, gainDb)],
          (path, db) => gainOf(db) * panGain(...path),
        );
    }
    return sum;
  }

  const processed = new Map();
  function afterEffects(strip) {
    let signal = processed.get(strip);
    if (signal) return signal;
    signal = strip.clips ? clipsOf(strip) : inputsOf(strip);
    if (strip.instrument) {
      const played = (instrumentOf(strip) ?? []).map((samples) => ({
        samples,
        slack: new Float64Array(frames),
      }));
      signal = route(silence(2), signal, [], (path) => panGain(...path));
      route(signal, played, [], ([from, , to]) => Number(from === to));
    }
    for (const { id, params } of strip.effects.filter(({ bypass }) => !bypass)) {
      const controls = ['gainDb', 'mix'].map((name) => control(strip, `effects.${id}.${name}`, params[name]));
      signal = route(silence(signal.length), signal, controls, ([from, , to], db, mix) =>
        from === to ? blendOf(params, db, mix) : 0,
      );
    }
    return processed.set(strip, signal).get(strip);
  }

  function outputOf(strip, isBeforeFader = false) {
    const own = ['pan', 'width'].map((param) => control(strip, param, strip[param]));
    const faders = new Set([strip, ...session.vcas.filter(({ id }) => id === strip.vca)]);
    const muting = new Set([...faders, ...foldersOver(strip, session)]);
    for (const folder of foldersOver(strip, session)) {
      if (folder.id === strip.output) break;
      if (session.vcas.includes(folder)) faders.add(folder);
    }
    const levels = isBeforeFader ? [] : [...faders].map((fader) => control(fader, 'gainDb', fader.gainDb));
    const mutes = [...muting].map((fader) => control(fader, 'mute', fader.mute));
    const destination = strip === session.master ? strip : strips.find(({ id }) => id === strip.output);
    return route(
      silence(destination?.channels ?? 2),
      afterEffects(strip),
      [...own, ...levels, ...mutes],
      (path, pan, width, ...values) =>
        values.reduce((gain, value, index) => gain * (index < levels.length ? gainOf(value) : 1 - value), 1) *
        (strip.invert ? -1 : 1) *
        panGain(...path, pan, width),
    );
  }

  return outputOf(session.master);
}
