// How far ahead of the device the mix is rendered.

/** It rides out a stall of 50 ms with room to spare, and a fader is still heard within 100 ms. */
export const DEFAULT_LEAD_MS = 85;
export const LEAD_MS_RANGE = { min: 10, max: 500 } as const;
