const NAMES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];

export const isBlack = (key: number): boolean => NAMES[key % 12].length > 1;

/** Middle C is C4. */
export const keyLabel = (key: number): string => `${NAMES[key % 12]}${Math.floor(key / 12) - 1}`;
