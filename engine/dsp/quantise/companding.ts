// The two logarithmic codes of ITU-T G.711, between 16-bit integers and bytes.

const MU_LAW_BIAS = 0x84;

export function encodeMuLaw(sample: number): number {
  const biased = Math.min(Math.abs(sample) + MU_LAW_BIAS, 0x7fff);
  const segment = 24 - Math.clz32(biased);
  return ~((sample < 0 ? 0x80 : 0) | (segment << 4) | ((biased >> (segment + 3)) & 15)) & 0xff;
}

export function decodeMuLaw(code: number): number {
  const bits = ~code;
  const magnitude = ((((bits & 15) << 3) + MU_LAW_BIAS) << ((bits >> 4) & 7)) - MU_LAW_BIAS;
  return bits & 0x80 ? 0 - magnitude : magnitude;
}

export function encodeALaw(sample: number): number {
  const magnitude = Math.min(sample < 0 ? ~sample : sample, 0x7fff);
  const segment = Math.max(0, 24 - Math.clz32(magnitude));
  const step = (magnitude >> (Math.max(1, segment) + 3)) & 15;
  return ((sample < 0 ? 0 : 0x80) | (segment << 4) | step) ^ 0x55;
}

export function decodeALaw(code: number): number {
  const bits = code ^ 0x55;
  const segment = (bits >> 4) & 7;
  const middle = ((bits & 15) << 4) + 8;
  const magnitude = segment === 0 ? middle : (middle + 0x100) << (segment - 1);
  return bits & 0x80 ? magnitude : -magnitude;
}
