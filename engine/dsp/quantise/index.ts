export { floatsToIntegers, integersToFloats } from './arrays.ts';
export { decodeALaw, decodeMuLaw, encodeALaw, encodeMuLaw } from './companding.ts';
export { DITHERS, Quantiser, type Dither, type QuantiserOptions } from './quantiser.ts';
