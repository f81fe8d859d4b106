/** Digits with any marks between them, and an exponent. It has no sign. */
export const NUMERAL = String.raw`(?:\d+(?:[.,' ]\d+)*[.,]?|[.,]\d+)(?:e[+-]?\d+)?`;

const DECIMAL = /^\d*[.,]?\d*(e[+-]?\d+)?$/;
/** Thousands set off by one mark, then perhaps decimals after another. */
const GROUPED = /^([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;

/** Lower case, with plain digits, plain spaces and a plain minus. */
export function plainText(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replaceAll('’', "'")
    .replace(/\s+/g, ' ')
    .trim();
}

/** The numeral's value if its one mark, a point or a comma, starts the decimals. */
export function asDecimal(numeral: string): number | null {
  return DECIMAL.test(numeral) ? Number(numeral.replace(',', '.')) : null;
}

/** The numeral's value if its marks set off thousands, as in `8,000`, `48 000` or `1.234,5`. */
export function asGrouped(numeral: string): number | null {
  const match = GROUPED.exec(numeral);
  return match && Number(`${match[1].replace(/\D/g, '')}.${match[3] ?? ''}`);
}
