/** Where a font keeps its drum kits. */
export const DRUM_BANK = 128;

export interface PresetNumber {
  readonly bank: number;
  readonly program: number;
}

export interface PresetName extends PresetNumber {
  readonly name: string;
}

/** The preset itself, or what General MIDI plays in its place: that of bank 0 or the first kit, or else the font's first. */
export function findPreset(presets: readonly PresetName[], { bank, program }: PresetNumber): PresetName {
  const find = (inBank: number, number: number): PresetName | undefined =>
    presets.find((preset) => preset.bank === inBank && preset.program === number);
  return find(bank, program) ?? (bank === DRUM_BANK ? find(bank, 0) : find(0, program)) ?? presets[0];
}
