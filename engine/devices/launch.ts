// PortAudio runs in a process of its own, the program in native/. It prints from C, lists devices only once, and
// hangs or aborts when a sound server dies; none of that may reach the process that holds a take.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { nativeProgram } from '../threads/package-root.ts';

export interface DriverProcess {
  /** Where it listens. Any thread may connect, once. */
  readonly address: string;
  readonly exited: Promise<void>;
  /** Asks it to end, and kills it if it does not. */
  end(): void;
}

const ENDING_MS = 1500;
const IS_WINDOWS = process.platform === 'win32';

const ENVIRONMENT = {
  JACK_NO_START_SERVER: '1',
  // PulseAudio is reached through ALSA's plug-in, which would give its own name.
  PULSE_PROP_OVERRIDE: 'application.name=Wavedesk application.icon_name=wavedesk',
};

/** Best first. The system's PortAudio on Linux has JACK, which ours lacks. */
function librariesBeside(program: string): string[] {
  if (process.env.WAVEDESK_PORTAUDIO) return [process.env.WAVEDESK_PORTAUDIO];
  // Windows looks beside the program by itself, whatever letters its path has.
  if (IS_WINDOWS) return ['portaudio_x64.dll'];
  if (process.platform === 'darwin') return [join(dirname(program), 'libportaudio.dylib')];
  return ['libportaudio.so.2', join(dirname(program), 'libportaudio.so.2')];
}

export function launchDriver(): DriverProcess {
  const program = nativeProgram('wavedesk-driver', 'sound driver');
  // Only this user can enter the folder. A socket's path is limited to about 100 bytes.
  const folder = mkdtempSync(join(IS_WINDOWS || tmpdir().length < 70 ? tmpdir() : '/tmp', 'wavedesk-'));
  const address = IS_WINDOWS ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, 'driver');
  const child = spawn(program, [address, ...librariesBeside(program)], {
    env: { ...process.env, ...ENVIRONMENT },
    stdio: ['pipe', 'ignore', 'ignore'],
    // Out of the terminal's group, so that Ctrl-Z leaves the device running.
    detached: !IS_WINDOWS,
    windowsHide: true,
  });
  const exited = new Promise((resolve) => child.once('exit', resolve).on('error', resolve)).then(() =>
    rmSync(folder, { recursive: true, force: true }),
  );
  const end = (): void => {
    child.stdin.destroy();
    setTimeout(() => child.kill('SIGKILL'), ENDING_MS).unref();
  };
  return { address, exited, end };
}
