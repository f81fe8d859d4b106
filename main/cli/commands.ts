import type { DefineCommand } from './command.ts';

interface CommandEntry {
  readonly summary: string;
  load(): Promise<{ define: DefineCommand }>;
}

export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  open: { summary: 'open the app (the default)', load: () => import('./commands/open.ts') },
  serve: {
    summary: 'serve the interface to a browser on this machine',
    load: () => import('./commands/serve.ts'),
  },
  new: { summary: 'make a session, with one track for each file', load: () => import('./commands/new.ts') },
  render: { summary: "export a session's mix", load: () => import('./commands/render.ts') },
  convert: {
    summary: 'convert audio files, with effects if you like',
    load: () => import('./commands/convert.ts'),
  },
  generate: {
    summary: 'write a tone, a sweep, noise or a synthesised sound',
    load: () => import('./commands/generate.ts'),
  },
  info: { summary: 'describe an audio file', load: () => import('./commands/info.ts') },
  analyze: {
    summary: "measure a file's loudness, peaks and tempo",
    load: () => import('./commands/analyze.ts'),
  },
  align: { summary: 'find where one recording lies in another', load: () => import('./commands/align.ts') },
  diff: {
    summary: 'say what changed between two sessions or files',
    load: () => import('./commands/diff.ts'),
  },
  check: { summary: 'judge a session by its delivery rules', load: () => import('./commands/check.ts') },
  effects: { summary: 'list the effects and their parameters', load: () => import('./commands/effects.ts') },
  plugins: {
    summary: 'list the installed CLAP, VST3 and LV2 plug-ins',
    load: () => import('./commands/plugins.ts'),
  },
  formats: { summary: 'list the containers and encodings', load: () => import('./commands/formats.ts') },
  devices: { summary: 'list the audio devices and MIDI ports', load: () => import('./commands/devices.ts') },
  play: { summary: 'play a session once', load: () => import('./commands/play.ts') },
  record: {
    summary: 'record onto a track while the session plays',
    load: () => import('./commands/record.ts'),
  },
  calibrate: {
    summary: 'measure the round trip over a loopback cable',
    load: () => import('./commands/calibrate.ts'),
  },
  pack: { summary: 'archive a session with all of its audio', load: () => import('./commands/pack.ts') },
  unpack: { summary: 'restore a session from an archive', load: () => import('./commands/unpack.ts') },
  aucat: {
    summary: "mix, play and record files, with sndio aucat's flags",
    load: () => import('./commands/aucat.ts'),
  },
  sndiod: {
    summary: "let other programs share a device, with sndio's protocol and flags",
    load: () => import('./commands/sndiod.ts'),
  },
};
