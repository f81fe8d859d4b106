/** From silence to full scale. Brightness only rises, so it reads without telling hues apart. */
const STOPS = [
  [6, 6, 14],
  [18, 12, 48],
  [82, 22, 112],
  [176, 52, 98],
  [244, 130, 42],
  [252, 226, 120],
  [255, 255, 245],
];

const PALETTE = Uint8Array.from({ length: 256 * 4 }, (_, index) => {
  const [position, channel] = [((index >> 2) / 256) * (STOPS.length - 1), index & 3];
  const stop = Math.floor(position);
  if (channel === 3) return 255;
  return STOPS[stop][channel] + (STOPS[stop + 1][channel] - STOPS[stop][channel]) * (position - stop);
});
const PIXELS = new Uint32Array(PALETTE.buffer);

/** A pixel for each level, with the low frequencies at the bottom. `levels` holds each column in turn. */
export function spectrogramImage(levels: Uint8Array, columns: number): HTMLCanvasElement {
  const rows = levels.length / columns;
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  for (let column = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++) {
      pixels[(rows - 1 - row) * columns + column] = PIXELS[levels[column * rows + row]];
    }
  }
  const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}
