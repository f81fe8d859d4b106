import { NO_SPEAKERS, layoutName, usualMask } from '../../engine/dsp/speakers.ts';
import { channelsOf, speakerMaskOf, summingChannels } from '../../engine/session/channels.ts';
import type { Edit, StripChanges } from '../../engine/session/edits/types.ts';
import { MAX_STRIP_CHANNELS } from '../../engine/session/meters.ts';
import { fadersOf, findStrip, isStrip, isTrack, unusedName } from '../../engine/session/queries.ts';
import { routingLoopIf } from '../../engine/session/routing.ts';
import { AUTOMATION_MODES, MASTER_ID, USUAL_LAYOUT } from '../../engine/session/types.ts';
import type { AutomationMode, EffectSlot, Fader, Session, Strip } from '../../engine/session/types.ts';
import { SEPARATOR, type MenuItem } from '../commands/context-menu.svelte.ts';
import type { Action } from '../commands/menu-items.ts';
import { askText } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';

/** A new send starts low, so that adding one during play is no shock. */
const NEW_SEND_DB = -12;

export const AUTOMATION_LABELS: Readonly<Record<AutomationMode, readonly [string, string]>> = {
  off: ['Off', 'ignore the lanes'],
  read: ['Read', 'play the lanes'],
  touch: ['Touch', 'record while a control is held'],
  latch: ['Latch', 'record from the first touch until stop'],
  write: ['Write', 'record over the lanes for one pass'],
};

export function setStrip(fader: Fader, changes: StripChanges): Promise<boolean> {
  return host.edit({ type: 'setStrip', strip: fader.id, changes });
}

/** Disables a connection that would make a loop, and says which. */
function unlessLoop(session: Session, from: Strip, to: Strip, action: Action): Action {
  const loop = routingLoopIf(session, from.id, to.id);
  return loop ? { ...action, label: `${action.label} (loop: ${loop.join(' → ')})`, enabled: false } : action;
}

const othersAmong = (strips: readonly Strip[], strip: Strip): Strip[] =>
  strips.filter(({ id }) => id !== strip.id);

function describeOutputs(outputs: readonly number[]): string {
  const isRun = outputs.length > 1 && outputs.every((output, index) => output === outputs[0] + index);
  return isRun
    ? `${outputs[0] + 1}–${outputs[0] + outputs.length}`
    : outputs.map((output) => output + 1).join(', ');
}

const runFrom = (first: number, length: number): number[] =>
  Array.from({ length }, (_, index) => first + index);

function deviceOutputsOf(session: Session, strip: Strip): readonly number[] {
  return strip.deviceOutputs ?? (strip.id === MASTER_ID ? runFrom(0, summingChannels(session.master)) : []);
}

export function describeOutput(session: Session, strip: Strip): string {
  const outputs = deviceOutputsOf(session, strip);
  const names = [
    strip.output === null ? '' : findStrip(session, strip.output)?.name,
    outputs.length > 0 ? `Out ${describeOutputs(outputs)}` : '',
  ];
  return names.filter(Boolean).join(' + ') || 'Nowhere';
}

async function askDeviceOutputs(session: Session, strip: Strip): Promise<void> {
  const text = await askText({
    title: `Device outputs of ${strip.name}, one for each of its channels`,
    label: 'Outputs',
    value:
      deviceOutputsOf(session, strip)
        .map((output) => output + 1)
        .join(', ') || '1, 2',
    action: 'Connect',
  });
  if (text === null) return;
  const numbers = text
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  if (numbers.every((number) => Number.isInteger(number) && number >= 1))
    await setStrip(strip, { deviceOutputs: numbers.map((number) => number - 1) });
  else
    host.notify({
      level: 'error',
      text: `“${text}” is no list of outputs. Give numbers from 1 up, such as 3, 6.`,
    });
}

function deviceOutputMenu(session: Session, strip: Strip): MenuItem[] {
  const current = describeOutputs(deviceOutputsOf(session, strip));
  const available = Math.max(2, host.state.device.offeredOutputs);
  const isFree = strip.output === null && strip.id !== MASTER_ID;
  const widths = isFree ? [2, 1] : [channelsOf(session, strip, host.lookupSource).output];
  const runs = widths.flatMap((width) =>
    runFrom(0, Math.max(1, available - width + 1))
      .filter((first) => width === 1 || first % 2 === 0)
      .map((first) => runFrom(first, width)),
  );
  return [
    {
      label: 'None',
      checked: current === '',
      run: () => setStrip(strip, { deviceOutputs: strip.id === MASTER_ID ? [] : null }),
    },
    ...runs.map((deviceOutputs) => ({
      label: `Out ${describeOutputs(deviceOutputs)}`,
      checked: describeOutputs(deviceOutputs) === current,
      run: () => setStrip(strip, { deviceOutputs }),
    })),
    { label: 'Others…', run: () => askDeviceOutputs(session, strip) },
  ];
}

export function outputMenu(session: Session, strip: Strip): MenuItem[] {
  if (strip.id === MASTER_ID) return deviceOutputMenu(session, strip);
  const toBus = (bus: Strip): Action =>
    unlessLoop(session, strip, bus, {
      label: bus.name,
      checked: strip.output === bus.id,
      run: () => setStrip(strip, { output: bus.id }),
    });
  return [
    ...othersAmong([session.master, ...session.buses], strip).map(toBus),
    { label: 'Nowhere', checked: strip.output === null, run: () => setStrip(strip, { output: null }) },
    SEPARATOR,
    { label: 'New bus', run: () => host.edit({ type: 'addBus', name: 'Bus', members: [strip.id] }) },
    { label: 'Device outputs', entries: deviceOutputMenu(session, strip) },
  ];
}

export function addSendMenu(session: Session, strip: Strip): MenuItem[] {
  const send = (to: string): Promise<boolean> =>
    host.edit({ type: 'setSend', strip: strip.id, to, gainDb: NEW_SEND_DB });
  const free = othersAmong(session.buses, strip).filter(({ id }) => !strip.sends.some(({ to }) => to === id));
  const toNewBus = (): Promise<boolean> => {
    // With a name that is free as an id too, the bus's id is known before it exists.
    const name = unusedName('Bus', (wanted) =>
      fadersOf(session).some(({ id, name }) => id === wanted || name === wanted),
    );
    const edits: Edit[] = [
      { type: 'addBus', name },
      { type: 'setSend', strip: strip.id, to: name, gainDb: NEW_SEND_DB },
    ];
    return host.edit({ type: 'batch', label: 'Send to a new bus', edits });
  };
  return [
    ...free.map((bus) => unlessLoop(session, strip, bus, { label: bus.name, run: () => send(bus.id) })),
    ...(free.length > 0 ? [SEPARATOR] : []),
    { label: 'New bus', run: toNewBus },
  ];
}

/** The strips that something on `strip` can listen to. `ownLabel` stands for none of them. */
export function keyMenu(
  session: Session,
  strip: Strip,
  current: string | null,
  ownLabel: string,
  choose: (sidechain: string | null) => unknown,
): MenuItem[] {
  const choice = (label: string, sidechain: string | null): Action => ({
    label,
    checked: current === sidechain,
    run: () => choose(sidechain),
  });
  const keys = othersAmong([...session.tracks, ...session.buses], strip);
  return [
    choice(ownLabel, null),
    ...keys.map((key) => unlessLoop(session, key, strip, choice(key.name, key.id))),
  ];
}

export function sidechainMenu(session: Session, strip: Strip, effect: EffectSlot): MenuItem[] {
  return keyMenu(session, strip, effect.sidechain, 'Its own input', (sidechain) =>
    host.edit({ type: 'setEffect', strip: strip.id, effect: effect.id, sidechain }),
  );
}

export function automationMenu(fader: Fader): MenuItem[] {
  return AUTOMATION_MODES.map((automationMode) => ({
    label: AUTOMATION_LABELS[automationMode].join(': '),
    checked: fader.automationMode === automationMode,
    run: () => setStrip(fader, { automationMode }),
  }));
}

export function vcaMenu(session: Session, strip: Strip): MenuItem[] {
  return [
    ...[{ id: null, name: 'None' }, ...session.vcas].map(({ id, name }) => ({
      label: name,
      checked: strip.vca === id,
      run: () => setStrip(strip, { vca: id }),
    })),
    SEPARATOR,
    { label: 'New VCA', run: () => host.edit({ type: 'addVca', name: 'VCA', members: [strip.id] }) },
  ];
}

export function memberMenu(session: Session, vca: Fader): MenuItem[] {
  return [...session.tracks, ...session.buses].map((strip) => ({
    label: strip.name,
    checked: strip.vca === vca.id,
    run: () => setStrip(strip, { vca: strip.vca === vca.id ? null : vca.id }),
  }));
}

export function describeChannels(count: number, mask: number): string {
  const name = count > 2 && mask === NO_SPEAKERS ? `Ring of ${count}` : layoutName(mask || usualMask(count));
  return name[0].toUpperCase() + name.slice(1);
}

export function channelMenu(strip: Strip): MenuItem[] {
  const isStated =
    !isTrack(strip) || strip.channels !== null || (strip.layout ?? USUAL_LAYOUT) !== USUAL_LAYOUT;
  const count = summingChannels(strip);
  const current = isStated ? describeChannels(count, speakerMaskOf(strip, count)) : 'As its clips';
  const choice = (label: string, channels: number | null, layout: string | null): Action => ({
    label,
    checked: label === current,
    run: () => setStrip(strip, { channels, layout }),
  });
  const counts = runFrom(1, MAX_STRIP_CHANNELS);
  const usual = counts
    .filter(usualMask)
    .map((channels) => choice(describeChannels(channels, usualMask(channels)), channels, USUAL_LAYOUT));
  const rings = counts
    .slice(2)
    .map((channels) => choice(describeChannels(channels, NO_SPEAKERS), channels, null));
  const choices = [...(isTrack(strip) ? [choice('As its clips', null, USUAL_LAYOUT)] : []), ...usual];
  const isListed = [...choices, ...rings].some(({ checked }) => checked);
  return [
    ...choices,
    ...(isListed ? [] : [choice(current, strip.channels, strip.layout)]),
    SEPARATOR,
    ...rings,
  ];
}

/** All of a strip's routing, so that nothing is out of reach while strips are narrow. */
export function mixingMenu(session: Session, fader: Fader): MenuItem[] {
  if (!isStrip(fader)) return [{ label: 'Members', entries: memberMenu(session, fader) }];
  const shared = [
    { label: 'Output', entries: outputMenu(session, fader) },
    { label: 'Channels', entries: channelMenu(fader) },
    {
      label: 'Invert polarity',
      checked: fader.invert,
      run: () => setStrip(fader, { invert: !fader.invert }),
    },
  ];
  if (fader.id === MASTER_ID) return shared;
  return [
    { label: 'Add send', entries: addSendMenu(session, fader) },
    { label: 'VCA', entries: vcaMenu(session, fader) },
    ...shared,
    {
      label: 'Solo-safe',
      checked: fader.soloSafe,
      run: () => setStrip(fader, { soloSafe: !fader.soloSafe }),
    },
  ];
}
