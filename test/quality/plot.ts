// Draws a plot as SVG. It has no background, and its colours have enough contrast on white and on near-black.
import type { Plot } from './report.ts';

const WIDTH = 720;
const AREA = { left: 62, right: 700, top: 36, bottom: 286 };
const INK = '#77808c';
const COLOURS = ['#2f81e0', '#d9690f', '#1f9e6b', '#c650b4', '#a08a10', '#8a6fe8', '#e0484f', '#1b9bb0'];
/** So that colour is not all that tells two lines apart. */
const DASHES = ['none', '8 3', '2 3', '10 3 2 3'];
const LEGEND_ROW = 20;

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const rounded = (value) => Number(value.toFixed(1));

function text(x, y, words, attributes = '') {
  return `<text x="${rounded(x)}" y="${rounded(y)}" ${attributes}>${escaped(words)}</text>`;
}

function ticksOf({ min, max, scale }: Plot['x']) {
  const ticks = [];
  if (scale === 'log') {
    const multiples = max / min > 1e5 ? [1] : [1, 2, 5];
    for (let decade = 10 ** Math.floor(Math.log10(min)); decade <= max; decade *= 10)
      ticks.push(...multiples.map((multiple) => multiple * decade));
  } else {
    const decade = 10 ** Math.floor(Math.log10((max - min) / 10));
    const step = decade * [1, 2, 5, 10].find((multiple) => (max - min) / (multiple * decade) <= 10.001);
    for (let index = Math.floor(min / step); index <= Math.ceil(max / step); index++)
      ticks.push(index * step);
  }
  return ticks.map((tick) => Number(tick.toPrecision(10))).filter((tick) => tick >= min && tick <= max);
}

function placer({ min, max, scale }: Plot['x'], from, to) {
  const warp = scale === 'log' ? Math.log : (value) => value;
  // Far-off values, such as silence in dB, are drawn just outside the clipped area.
  return (value) =>
    rounded(
      from + (to - from) * Math.max(-1, Math.min(2, (warp(value) - warp(min)) / (warp(max) - warp(min)))),
    );
}

const strokeOf = (index) =>
  `fill="none" stroke="${COLOURS[index % COLOURS.length]}" stroke-width="2" stroke-dasharray="${DASHES[index % DASHES.length]}"`;

function legendOf(series) {
  let [x, y] = [AREA.left, AREA.bottom + 62];
  const parts = series.map(({ label }, index) => {
    const width = 58 + 7 * label.length;
    if (x + width > WIDTH) [x, y] = [AREA.left, y + LEGEND_ROW];
    x += width;
    return `<path d="M${x - width} ${y - 4}h26" ${strokeOf(index)}/>${text(x - width + 32, y, label)}`;
  });
  return { parts, height: y + 12 };
}

export function drawPlot({ title, x, y, series }: Plot): string {
  const { left, right, top, bottom } = AREA;
  const [placeX, placeY] = [placer(x, left, right), placer(y, bottom, top)];
  const tickLabel = (tick) => (x.scale === 'log' && tick >= 1000 ? `${tick / 1000}k` : String(tick));
  const grid = [
    ...ticksOf(x).map((tick) => `M${placeX(tick)} ${top}V${bottom}`),
    ...ticksOf(y).map((tick) => `M${left} ${placeY(tick)}H${right}`),
  ];
  const area = `x="${left}" y="${top}" width="${right - left}" height="${bottom - top}"`;
  const lines = series.map(({ points }, index) => {
    const places = points
      .map(([across, up]) => `${placeX(across)},${placeY(up)}`)
      .filter((place) => !place.includes('NaN'));
    return `<polyline points="${places.join(' ')}" ${strokeOf(index)} stroke-linejoin="round" clip-path="url(#area)"/>`;
  });
  const legend = legendOf(series);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${legend.height}" viewBox="0 0 ${WIDTH} ${legend.height}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    `<title>${escaped(title)}</title>`,
    `<clipPath id="area"><rect ${area}/></clipPath>`,
    text(left, 22, title, 'font-size="15" font-weight="600"'),
    `<path d="${grid.join('')}" stroke="${INK}" stroke-opacity="0.25"/>`,
    `<rect ${area} fill="none" stroke="${INK}"/>`,
    ...ticksOf(x).map((tick) => text(placeX(tick), bottom + 17, tickLabel(tick), 'text-anchor="middle"')),
    ...ticksOf(y).map((tick) => text(left - 7, placeY(tick) + 4, String(tick), 'text-anchor="end"')),
    text((left + right) / 2, bottom + 38, x.label, 'text-anchor="middle"'),
    text(-(top + bottom) / 2, 15, y.label, 'text-anchor="middle" transform="rotate(-90)"'),
    ...lines,
    ...legend.parts,
    '</svg>\n',
  ].join('\n');
}
