// How the window feels with a very large session: the served interface, in Chromium.
import { chromium } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromiumOptions } from '../rig/chromium.ts';
import { makeProject } from '../rig/projects.ts';
import { connectTo, startServer } from '../rig/server.ts';
import { noise } from '../rig/signals.ts';

const RATE = 48000;
const [TRACKS, CLIPS_PER_TRACK, FILES, FILE_SECONDS] = [500, 40, 20, 12];
const FRAMES_PER_GESTURE = 80;
const EDITS = 15;
const IDLE_SECONDS = 4;

export const METHOD =
  `The session has ${TRACKS} stereo tracks and ${TRACKS * CLIPS_PER_TRACK} clips of ${FILES} files, with their peaks cached. ` +
  'It is served to headless Chromium at 1920x1080 with no GPU, on the dummy device, with the mixer open. ' +
  `Each gesture is ${FRAMES_PER_GESTURE} wheel events, one a frame, with most of the song in view; its figure is the 90th ` +
  'percentile of the script time in a frame. Rows that a frame has no time to paint show their old picture, moved and ' +
  'stretched, until a later one. An edit is timed from the key press to the frame after ' +
  `its repaint, as the median of ${EDITS}. Launch runs from starting \`wavedesk serve\` to the start screen, with the ` +
  'browser already running. Opening runs from there until waveforms are drawn.';

function largeSession() {
  const bursts = (seed) =>
    noise(FILE_SECONDS * RATE, { seed }).map(
      (sample, frame) => sample * Math.exp(-(frame % (9000 + 700 * seed)) / 5000),
    );
  const audio = Object.fromEntries(
    Array.from({ length: FILES }, (_, file) => [`${file}.wav`, [bursts(file + 1), bursts(file + 2)]]),
  );
  const tracks = Array.from({ length: TRACKS }, (_, track) => ({
    name: `Track ${track + 1}`,
    clips: Array.from({ length: CLIPS_PER_TRACK }, (_, clip) => ({
      file: `audio/${(track + 7 * clip) % FILES}.wav`,
      start: (clip * FILE_SECONDS + (track % 3)) * RATE,
      length: (FILE_SECONDS - 1 - (clip % 3)) * RATE,
    })),
  }));
  return makeProject({ tracks }, audio).folder;
}

/** In the page: notes each repaint of the lanes, and the first line drawn there, which is a waveform's. */
function watchLanes() {
  const drawing = CanvasRenderingContext2D.prototype;
  const { reset, lineTo } = drawing;
  const lanes = (window.lanes = { onRepaint: null, hasWaveforms: false });
  const isLanes = ({ canvas }) => canvas.closest('[aria-label=Lanes] .rows') !== null;
  drawing.reset = function () {
    if (isLanes(this)) lanes.onRepaint?.();
    reset.call(this);
  };
  drawing.lineTo = function (x, y) {
    if (isLanes(this)) [lanes.hasWaveforms, drawing.lineTo] = [true, lineTo];
    lineTo.call(this, x, y);
  };
}

/** In the page: turns the wheel one way and then back, and returns the time of all script in each screen frame. */
export async function turnWheel({
  frames,
  deltaX = 0,
  deltaY = 0,
  ctrlKey = false,
  over = '[aria-label=Lanes]',
}) {
  const target = document.querySelector(over);
  const times = new Map();
  const { requestAnimationFrame: request } = window;
  window.requestAnimationFrame = (callback) =>
    request((frameMs) => {
      const startMs = performance.now();
      callback(frameMs);
      // Svelte answers a change in a microtask, which is queued ahead of this one.
      queueMicrotask(() => times.set(frameMs, (times.get(frameMs) ?? 0) + performance.now() - startMs));
    });
  for (let frame = 0; frame < frames; frame++) {
    const sign = frame < frames / 2 ? 1 : -1;
    const wheel = { deltaX: sign * deltaX, deltaY: sign * deltaY, ctrlKey, clientX: 900, bubbles: true };
    await new Promise((resolve) =>
      requestAnimationFrame(() => resolve(target.dispatchEvent(new WheelEvent('wheel', wheel)))),
    );
  }
  window.requestAnimationFrame = request;
  return [...times.values()];
}

/** In the page. */
async function timeKey(key) {
  const startMs = performance.now();
  const repainted = new Promise((resolve) => (window.lanes.onRepaint = resolve));
  document.body.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
  await repainted;
  await new Promise(requestAnimationFrame);
  return performance.now() - startMs;
}

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];

async function secondsUntilWaveforms(page, act) {
  const startMs = performance.now();
  await act();
  await page.waitForFunction(() => window.lanes.hasWaveforms, null, { timeout: 60_000 });
  return (performance.now() - startMs) / 1000;
}

/** Linux counts a process's user and system time in hundredths of a second. */
function processorSecondsOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

async function idleRows(browser, server) {
  const protocol = await browser.newBrowserCDPSession();
  const windowSeconds = async () =>
    (await protocol.send('SystemInfo.getProcessInfo')).processInfo
      .filter(({ type }) => type !== 'browser')
      .reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  const meters = [['the window', windowSeconds]];
  if (process.platform === 'linux')
    meters.push(['the host and the engine', () => processorSecondsOf(server.pid)]);
  const read = () => Promise.all(meters.map(([, seconds]) => seconds()));
  await sleep(3000);
  const before = await read();
  await sleep(1000 * IDLE_SECONDS);
  return (await read()).map((seconds, index) => ({
    name: `Stopped: processor use of ${meters[index][0]}`,
    value: (100 * (seconds - before[index])) / IDLE_SECONDS,
    unit: '% of a core',
    target: 'nearly idle',
  }));
}

export async function measureInterface() {
  const folder = largeSession();
  const browser = await chromium.launch(chromiumOptions);
  let server;
  try {
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    // tsx wraps named functions in a helper, which those that are sent to the page need too.
    await page.addInitScript(`window.__name = (value) => value; (${watchLanes})()`);
    const rows = [];

    server = await startServer(folder);
    let request = await connectTo(server.url);
    const isCached = ({ state, peakFrames, frames }) => state === 'ready' && peakFrames === frames;
    while (Object.values((await request('connect')).state.sources).filter(isCached).length < FILES)
      await sleep(200);
    await page.goto(server.url);
    await page.goto('about:blank');
    await server.stop();

    const launchedMs = performance.now();
    server = await startServer(undefined);
    await page.goto(server.url, { waitUntil: 'commit' });
    await page.waitForFunction(() => document.querySelector('main button'));
    rows.push({
      name: 'Launch to a usable window',
      value: (performance.now() - launchedMs) / 1000,
      unit: 's',
      target: 2,
    });
    await sleep(1000);

    request = await connectTo(server.url);
    const openSeconds = await secondsUntilWaveforms(page, () => request('openSession', { path: folder }));
    rows.push({ name: 'Open the session', value: openSeconds, unit: 's', target: 2 });
    await sleep(1000);

    const gestures = {
      'Scroll sideways': { deltaX: 8 },
      'Scroll through the tracks': { deltaY: 40 },
      Zoom: { deltaY: -12, ctrlKey: true },
    };
    for (const [name, wheel] of Object.entries(gestures)) {
      const times = await page.evaluate(turnWheel, { frames: FRAMES_PER_GESTURE, ...wheel });
      rows.push({ name: `${name}: script a frame`, value: percentile(times, 0.9), unit: 'ms', target: 8 });
    }

    await page.keyboard.press('Alt+ArrowRight');
    const editTimes = [];
    for (let edit = 0; edit < EDITS; edit++) {
      await sleep(300);
      editTimes.push(await page.evaluate(timeKey, edit % 2 === 0 ? '.' : ','));
    }
    rows.push({ name: 'An edit shows', value: percentile(editTimes, 0.5), unit: 'ms', target: 50 });
    return [...rows, ...(await idleRows(browser, server))];
  } finally {
    await browser.close();
    await server?.stop();
  }
}
