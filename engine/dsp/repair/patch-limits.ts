export const MAX_PATCH_SECONDS = 60;
/** A repair fades in and out over this long, outside the patch. Beyond that no sample changes. */
export const PATCH_FADE_SECONDS = 0.005;
/** Healing looks this far either way for music that repeats. */
export const PATCH_SEARCH_SECONDS = 12;
