// A mix as an Ardour 7 session, with ACE EQ (four bands in use) and ACE Compressor on each track.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './inputs.ts';
import { run } from './processes.ts';

/** By the number of each plug-in's control. */
const STRIP = {
  'urn:ardour:a-eq': { 0: 200, 1: -2, 2: 80, 3: -12, 5: 1000, 6: 3, 14: 8000, 15: 2, 20: 0, 21: 0 },
  'urn:ardour:a-comp#stereo': { 0: 10, 1: 100, 3: 4, 4: -40 },
};

function scriptFor(place, trackCount) {
  const inserts = Object.entries(STRIP).flatMap(([uri, controls]) => [
    `insert = ARDOUR.LuaAPI.new_plugin(mix, "${uri}", ARDOUR.PluginType.LV2, "")`,
    'route:add_processor_by_index(insert, -1, nil, true)',
    ...Object.entries(controls).map(
      ([port, value]) => `ARDOUR.LuaAPI.set_processor_param(insert, ${port}, ${value})`,
    ),
  ]);
  return [
    'AudioEngine:set_backend("None (Dummy)", "", "")',
    `mix = create_session(${JSON.stringify(place)}, "mix", 48000)`,
    `mix:new_audio_track(2, 2, nil, ${trackCount}, "Track", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true)`,
    ...['for route in mix:get_tracks():iter() do', ...inserts, 'end'],
    'mix:save_state("")',
    'close_session()',
  ].join('\n');
}

/** Its scripting cannot import without a window, so the files are written into the saved session. */
function withFiles(xml, files, frames) {
  let id = 1_000_000;
  const sources = [];
  const regions = files.map((file) => {
    const links = [0, 1].map((channel) => {
      const path = join(folder, file);
      sources.push(
        `<Source id="${++id}" name="${path}" origin="${path}" type="audio" flags="" channel="${channel}"/>`,
      );
      return `source-${channel}="${id}" master-source-${channel}="${id}"`;
    });
    const place = `start="0" position="0" length="${frames}"`;
    return `<Region id="${++id}" name="${file}" type="audio" channels="2" opaque="1" ${place} ${links.join(' ')}/>`;
  });
  const range = `<Location id="${++id}" name="session" start="0" end="${frames}" flags="IsSessionRange" locked="0"/>`;
  const filled = (name, inner) => [
    new RegExp(`<${name}( [^>]*?)?/>`, 'g'),
    (_, rest = '') => `<${name}${rest}>${inner()}</${name}>`,
  ];
  return xml
    .replace(...filled('Sources', () => sources.join('')))
    .replace(...filled('Playlist', () => regions.shift()))
    .replace(...filled('Locations', () => range))
    .replace(/id-counter="\d+"/, `id-counter="${id + 1}"`);
}

/** Writes the session, and returns the contender that exports its first frames. */
export function ardourMix(files, frames) {
  const [place, output] = [join(folder, `ardour-${frames}`), `ardour-${frames}.wav`];
  writeFileSync(join(folder, 'ardour.lua'), scriptFor(place, files.length));
  run({ name: 'Ardour', command: ['ardour7-lua', 'ardour.lua'] });
  const path = join(place, 'mix.ardour');
  writeFileSync(path, withFiles(readFileSync(path, 'utf8'), files, frames));
  return {
    name: 'Ardour',
    command: ['ardour7-export', '-b', '24', '-o', join(folder, output), place, 'mix'],
    output,
  };
}
