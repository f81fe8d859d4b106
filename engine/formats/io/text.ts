// Text whose character set is not stated, or is stated wrongly, as in most old tags.

/** Streaming, because the one-shot decoder of some Node versions gives Latin-1 for Windows-1252. */
const decodeWestern = (bytes: Uint8Array): string =>
  new TextDecoder('windows-1252').decode(bytes, { stream: true });

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Whether all that is not ASCII comes as pairs of bytes that match a pattern. */
function hasOnlyPairs(latin1: string, pair: string): boolean {
  return new RegExp(`^(?:[^\\x80-\\xff]|${pair})*$`).test(latin1);
}

/**
 * The older character sets, each with a sign that text is in it. `latin1` is the bytes, and `text` what they decode to.
 * Sets of two bytes count only with their commonest characters, since almost any bytes are valid in them.
 */
const LEGACY_ENCODINGS: readonly [encoding: string, fits: (latin1: string, text: string) => boolean][] = [
  ['shift_jis', (latin1, text) => /[\x81-\x98]/.test(latin1) && !/[｡-ﾟ]/.test(text)],
  // Every word is in small letters, perhaps after a capital, or in capitals, and a vowel is among them.
  [
    'windows-1251',
    (_, text) =>
      /^[ -~\s«»–—№…А-яЁёІіЇїЄєҐґЎў]*$/.test(text) &&
      !/[а-я][А-Я]|[А-Я]{2}[а-я]/.test(text) &&
      /[аеиоуыэюя]/i.test(text),
  ],
  ['euc-kr', (latin1) => hasOnlyPairs(latin1, '[\\xa1\\xb0-\\xc8][\\xa1-\\xfe]')],
  ['gbk', (latin1) => hasOnlyPairs(latin1, '[\\xa1-\\xa3\\xb0-\\xd7][\\xa1-\\xfe]')],
  ['big5', (latin1) => hasOnlyPairs(latin1, '[\\xa1-\\xc6][\\x40-\\x7e\\xa1-\\xfe]')],
];

/** Up to the first zero: UTF-8 if it is valid as that, or else the older set that it looks like, Windows-1252 at last. */
export function decodeText(field: Buffer): string {
  const end = field.indexOf(0);
  const bytes = end < 0 ? field : field.subarray(0, end);
  const unicode = decodeStrictly(bytes, 'utf-8');
  if (unicode !== undefined) return unicode;
  const latin1 = bytes.toString('latin1', 0, 4096);
  // A Western word has its accents among plain letters, and hardly ever three in a row.
  if (/[\x80-\xff]{3}|[\x81-\x83][@-~][\x81-\x83]/.test(latin1)) {
    for (const [encoding, fits] of LEGACY_ENCODINGS) {
      const text = decodeStrictly(bytes, encoding);
      if (text !== undefined && fits(latin1, text)) return text;
    }
  }
  return decodeWestern(bytes);
}
