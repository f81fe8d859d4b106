import { hasMetre, pointsOf } from '../../session/tempo-points.ts';
import { tempoMapOf, type Timing } from '../../tempo/tempo-map.ts';
import { BPM_RANGE } from '../../tempo/types.ts';
import { element, type XmlElement } from '../xml.ts';

const [TEMPO_ID, METRE_ID] = ['tempo', 'metre'];

export function transportElement({ tempo }: Timing): XmlElement {
  const idOf = (id: string): string | undefined => tempo.changes && id;
  return element(
    'Transport',
    {},
    element('Tempo', { id: idOf(TEMPO_ID), name: 'Tempo', unit: 'bpm', ...BPM_RANGE, value: tempo.bpm }),
    element('TimeSignature', {
      id: idOf(METRE_ID),
      numerator: tempo.beatsPerBar,
      denominator: tempo.beatUnit,
    }),
  );
}

/** The arrangement's envelopes of tempo and of metre, each if it changes. */
export function tempoElements(timing: Timing): XmlElement[] {
  const points = pointsOf(timing.tempo);
  const tempos = points
    .filter(({ bpm }) => bpm !== undefined)
    .flatMap(({ beat, bpm, rampBpm }, index, all) => [
      ...(rampBpm ? [element('RealPoint', { time: beat, value: rampBpm, interpolation: 'hold' })] : []),
      element('RealPoint', {
        time: beat,
        value: bpm,
        interpolation: all[index + 1]?.ramp ? 'linear' : 'hold',
      }),
    ]);
  const metres = points.filter(hasMetre).map(({ beat }) => {
    const { beatsPerBar, beatUnit } = tempoMapOf(timing).metreAt(beat);
    return element('TimeSignaturePoint', { time: beat, numerator: beatsPerBar, denominator: beatUnit });
  });
  const envelope = (name: string, id: string, list: XmlElement[], unit?: string): XmlElement[] =>
    list.length > 1
      ? [element(name, { timeUnit: 'beats', unit }, element('Target', { parameter: id }), list)]
      : [];
  return [
    ...envelope('TempoAutomation', TEMPO_ID, tempos, 'bpm'),
    ...envelope('TimeSignatureAutomation', METRE_ID, metres),
  ];
}
