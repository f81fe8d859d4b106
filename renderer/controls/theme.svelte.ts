const TOKENS = [
  'surface-0',
  'surface-1',
  'surface-2',
  'surface-3',
  'surface-4',
  'line',
  'line-strong',
  'text',
  'text-muted',
  'accent',
  'accent-soft',
  'on-accent',
  'modulation',
  'play',
  'record',
  'solo',
  'mute',
  'warning',
  'danger',
  'meter-low',
  'meter-high',
  'meter-over',
  'font',
] as const;

export type ThemeColors = Readonly<Record<(typeof TOKENS)[number], string>>;

/** The tokens of the theme in force, for canvases. Whatever reads them reactively follows a change of theme. */
class Theme {
  #revision = $state(0);
  #cache: { revision: number; colors: ThemeColors } | undefined;

  constructor() {
    const refresh = (): number => this.#revision++;
    new MutationObserver(refresh).observe(document.documentElement, { attributeFilter: ['data-theme'] });
    document.fonts.addEventListener('loadingdone', refresh);
  }

  get colors(): ThemeColors {
    if (this.#cache?.revision !== this.#revision) {
      const style = getComputedStyle(document.documentElement);
      const entries = TOKENS.map((token) => [token, style.getPropertyValue(`--${token}`).trim()]);
      this.#cache = { revision: this.#revision, colors: Object.fromEntries(entries) as ThemeColors };
    }
    return this.#cache.colors;
  }
}

export const theme = new Theme();
