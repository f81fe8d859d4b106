// docs/effects.md, from the registries.
import { GENERATORS } from '../../engine/effects/generators/registry.ts';
import { isLive } from '../../engine/effects/parameters.ts';
import { hardwareInsert } from '../../engine/effects/hardware-insert.ts';
import { EFFECTS } from '../../engine/effects/registry.ts';

const code = (text) => `\`${text}\``;
const tableOf = (heads, rows) =>
  [heads, heads.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function rangeOf(param) {
  if (param.kind === 'choice') return param.options.map(({ value }) => code(value)).join(', ');
  if (param.kind !== 'number') return param.kind === 'file' ? 'a path' : 'true, false';
  return `${param.min} to ${param.max} ${['fraction', 'ratio'].includes(param.unit) ? '' : param.unit}`;
}

/** Numbered parameters that differ only in their defaults, such as the bands of an EQ, share a row. */
function rowsOf(params, marksFixed) {
  const rows = new Map();
  for (const [name, param] of Object.entries(params)) {
    const key = JSON.stringify([
      name.replace(/\d+/, 'N'),
      rangeOf(param),
      param.description.replace(/\d+/, 'N'),
    ]);
    rows.set(key, [...(rows.get(key) ?? []), { name, param }]);
  }
  return [...rows.values()].map((group) => {
    const [{ name, param }] = group;
    const names = group.length > 1 ? `${code(name)} to ${code(group.at(-1).name)}` : code(name);
    const defaults = group.map((member) => (member.param.default === '' ? 'none' : member.param.default));
    return [
      names + (marksFixed && !isLive(param) ? ' †' : ''),
      rangeOf(param),
      new Set(defaults).size === 1 ? defaults[0] : defaults.join(', '),
      param.description,
    ];
  });
}

export function sectionOf(
  { type, label, description, params, whenAdded, presets, takesSidechain, stages },
  isEffect,
) {
  const remarks = [
    `${code(type)}. ${description}`,
    takesSidechain && 'It takes a `sidechain`.',
    stages && `The probe shows its stages: ${stages.join(', ')}.`,
    whenAdded &&
      `It is added with ${Object.entries(whenAdded)
        .map(([name, value]) => code(`${name}=${value}`))
        .join(', ')}.`,
    presets && `Presets: ${Object.keys(presets).join(', ')}.`,
  ];
  const table = tableOf(['Parameter', 'Range', 'Default', 'Meaning'], rowsOf(params, isEffect));
  return `### ${label}\n\n${remarks.filter(Boolean).join(' ')}\n\n${table}`;
}

export function effectReference() {
  const families = [...new Set(EFFECTS.map(({ family }) => family))].flatMap((name) => [
    `## ${name}`,
    ...[...EFFECTS, hardwareInsert]
      .filter(({ family }) => family === name)
      .map((effect) => sectionOf(effect, true)),
  ]);
  return [
    '<!-- Made from the registries by `npm run docs`. -->',
    '# Effects and generators',
    `The names are those of [session.json](session-format.md), and \`wavedesk effects\` prints the same facts. Every effect
bypasses without a click, its dry signal is delayed to stay in phase, and its latency is compensated. A parameter marked †
cannot be automated: changing it crossfades to a new processor. [quality.md](quality.md) has the measurements,
and [performance.md](performance.md) each effect's cost.`,
    `A default is what a missing parameter means, so it never changes. Where there is a better value, the window adds the effect
with that, and each preset spells it out. On the command line, \`preset=Default\` gives the effect as the window adds it.`,
    `Playing from the start gives the samples of an export. From anywhere else, an effect lacks the audio before that point: a
tail is missing, \`pitch-shift\` places its grains differently until the next silence, \`transpose\` gives its partials other phases, and a \`granular\` freeze that is
already on holds the first sound that it hears. Oscillators keep their place on the timeline, even after automation of
their rate.`,
    ...families,
    '## Generators',
    'The Generate menu makes a clip from one of these.',
    ...GENERATORS.map((generator) => sectionOf(generator, false)),
  ].join('\n\n');
}
