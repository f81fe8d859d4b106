// The mix with the strip, against Ardour and against our own first release.
import { installSystemPackages } from '../../../build/system-packages.js';
import { checkFilesAgree, peakDbOf } from '../agreement.ts';
import { ardourMix } from '../ardour.ts';
import { buildFirstRelease } from '../first-release.ts';
import { SAMPLE_RATE, STRIP, makeTracks, writeSession } from '../inputs.ts';
import { race, wavedeskCommand } from '../processes.ts';
import { verdictOf } from '../verdict.ts';

export default function () {
  installSystemPackages(['ardour', 'ardour-lv2-plugins']);
  const files = makeTracks(32, 60);
  const ours = (seconds, script?) => {
    const tracks = files.map((file) => ({
      clips: [{ file, length: seconds * SAMPLE_RATE }],
      effects: STRIP,
    }));
    const output = `${script ? 'first' : 'ours'}-${seconds}.wav`;
    const [node, own, ...rest] = wavedeskCommand(
      `render ${writeSession(`${seconds}.json`, tracks)} -o ${output}`,
    );
    return { name: output, command: [node, script ?? own, ...rest], output };
  };
  const [whole, brief, first] = race([ours(60), ours(1), ours(60, buildFirstRelease())], {
    runs: 9,
    secondsEach: 10,
  });
  const [ardour, ardourBrief] = race([60, 1].map((seconds) => ardourMix(files, seconds * SAMPLE_RATE)));
  checkFilesAgree(whole.output, first.output, -130);
  if (!(peakDbOf(`${ardour.output} -n trim 58`) > -40)) throw new Error("Ardour's mix is silent.");
  const row = (name, mine, theirs, goal) => [
    name,
    ...[mine, theirs].map((seconds) => seconds.toFixed(2)),
    `${(theirs / mine).toFixed(2)}x`,
    ...verdictOf(theirs / mine, goal),
  ];
  return [
    [
      ['32 tracks of 60 s with the strip, against', 'Wavedesk (s)', 'Peer (s)', 'Speed', 'Target', 'Result'],
      row('Release 0.1.0', whole.seconds, first.seconds, { least: 1.3 }),
      row(
        'Ardour 7, each less its time for 1 s',
        whole.seconds - brief.seconds,
        ardour.seconds - ardourBrief.seconds,
        { least: 10, aim: 30 },
      ),
    ],
  ];
}
