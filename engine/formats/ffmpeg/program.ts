// FFmpeg, as a separate program: it is under the GPL as most systems build it, and its crash must cost nothing.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { WavedeskError, describeError } from '../../errors.ts';

type Tool = 'ffmpeg' | 'ffprobe';

/** An app that is started from the Finder does not have these on its path. */
const MAC_FOLDERS = ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin'];
const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'brew install ffmpeg',
  win32: 'winget install ffmpeg',
};
const KEPT_COMPLAINT_LENGTH = 2000;

/** The readers of files that hold their own audio. Playlists and scripts, which lead to other files, are not among them. */
const DEMUXERS =
  `aa aac aax ac3 ac4 ace acm act adp ads adx aea afc aiff aix alp amr amrnb amrwb apc ape apm argo_asf asf ast au
  avi avr bfstm bink binka boa bonk brstm caf codec2 daud dcstr dsf dss dts dtshd dv eac3 epaf flac flv fsb fwse genh gxf hca
  hcom iff ilbc ircam kvag loas matroska mca mlp mmf mov mp3 mpc mpc8 mpeg mpegts msf mtaf musx mxf nistsphere nsp nsv nut
  nuv ogg oma osq pvf qcp qoa rka rm rsd rso sds sdx shn smk sol sox spdif svag swf tak truehd tta vag voc vpk vqf w64 wav
  wavarc wsaud wsd wtv wv wve xa xmv xvag xwma`.split(/\s+/);

/** The work needs FFmpeg, which is not installed. */
export class NeedsFfmpegError extends WavedeskError {
  override readonly name: string = 'NeedsFfmpegError';

  /** `need` is a sentence without its full stop, up to "needs FFmpeg". */
  constructor(need: string) {
    const command = INSTALL_COMMANDS[process.platform] ?? 'sudo apt install ffmpeg';
    super(
      `${need} needs FFmpeg. Install it, for instance with "${command}", or name the program in WAVEDESK_FFMPEG.`,
    );
  }
}

function findTool(tool: Tool): string | undefined {
  const { WAVEDESK_FFMPEG: chosen, PATH = '' } = process.env;
  const usual = [
    ...PATH.split(delimiter).filter(isAbsolute),
    ...(process.platform === 'darwin' ? MAC_FOLDERS : []),
  ];
  const name = process.platform === 'win32' ? `${tool}.exe` : tool;
  const candidates = chosen
    ? [tool === 'ffmpeg' ? resolve(chosen) : resolve(dirname(chosen), name)]
    : usual.map((folder) => join(folder, name));
  return candidates.find((path) => existsSync(path));
}

export const hasFfmpeg = (): boolean => findTool('ffmpeg') !== undefined && findTool('ffprobe') !== undefined;

/** A name is never taken for an option or an address. */
export const fileUrl = (path: string): string => `file:${resolve(path)}`;

export const inputArguments = (path: string): string[] => [
  '-protocol_whitelist',
  'file',
  '-format_whitelist',
  DEMUXERS.join(),
  '-i',
  fileUrl(path),
];

export interface Outcome {
  readonly hasSucceeded: boolean;
  /** Its first error, or ''. */
  readonly complaint: string;
}

export interface Running {
  readonly output: Readable;
  readonly outcome: Promise<Outcome>;
  stop(): void;
}

export function start(tool: Tool, args: readonly string[], signal?: AbortSignal): Running {
  const child = spawn(findTool(tool) ?? tool, ['-v', 'error', ...args], {
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
    signal,
    killSignal: 'SIGKILL',
  });
  let errors = '';
  child.stderr
    .setEncoding('utf8')
    .on('data', (text: string) => (errors = (errors + text).slice(0, KEPT_COMPLAINT_LENGTH)));
  child.on('error', (error) => (errors = describeError(error)));
  const outcome = new Promise<Outcome>((done) =>
    child.on('close', (status, endedBy) => {
      const [first] = errors.trim().split(/[\r\n]/);
      const complaint =
        first.replace(/^(\[[^\]]* @ [\dxa-f]+\] |file:.*: )+|\.$/g, '') ||
        (endedBy ? `it ended with ${endedBy}` : '');
      done({ hasSucceeded: status === 0, complaint });
    }),
  );
  return { output: child.stdout, outcome, stop: () => void (child.kill('SIGKILL'), child.stdout.destroy()) };
}

/** Runs a tool to its end. One that gives more than `mostBytes` is stopped. */
export async function collect(
  tool: Tool,
  args: readonly string[],
  mostBytes: number,
  signal?: AbortSignal,
): Promise<Outcome & { bytes: Buffer }> {
  const running = start(tool, args, signal);
  const pieces: Buffer[] = [];
  let size = 0;
  running.output.on('data', (piece: Buffer) =>
    (size += piece.length) > mostBytes ? running.stop() : pieces.push(piece),
  );
  const outcome = await running.outcome;
  if (size <= mostBytes) return { ...outcome, bytes: Buffer.concat(pieces) };
  return {
    hasSucceeded: false,
    complaint: `its tags are over the limit of ${mostBytes / 2 ** 20} MiB`,
    bytes: Buffer.alloc(0),
  };
}
