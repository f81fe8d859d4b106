// HCOM, from the Macintosh: mono bytes, or the steps between them, in a Huffman code.
import { piecesOf } from '../io/source.ts';
import { CUT_OFF, type Header, type Parse } from './header.ts';
import { MAC_BINARY_BYTES } from './mac-forks.ts';

const FIELD_BYTES = 22;
const MAX_NODES = 511;
const PIECE_BYTES = 2 ** 12;

/** Two numbers for each node: its children, or a negative one and then a leaf's value. */
function readTree(parse: Parse, start: number, nodeCount: number): Int16Array {
  const bytes = parse.need(start, 4 * nodeCount);
  const tree = Int16Array.from({ length: 2 * nodeCount }, (_, index) => bytes.readInt16BE(2 * index));
  const isBranch = (index: number): boolean => tree[index - (index % 2)] >= 0;
  if (nodeCount > MAX_NODES || tree.some((node, index) => isBranch(index) && (node < 0 || node >= nodeCount)))
    throw parse.refusal('it is damaged: its Huffman tree is not valid');
  return tree;
}

export function readHcom(parse: Parse): Header {
  const fieldsStart = parse.start + MAC_BINARY_BYTES;
  const fields = parse.need(fieldsStart, FIELD_BYTES);
  const [frames, checksum, compression, rateDivisor] = [4, 8, 12, 16].map((at) => fields.readUInt32BE(at));
  if (compression > 1) throw parse.unsupported(`HCOM compression ${compression}`);
  const isDelta = compression === 1;
  const tree = readTree(parse, fieldsStart + FIELD_BYTES, fields.readUInt16BE(20));
  // A pad byte and the first sample come before the codes.
  const start = fieldsStart + FIELD_BYTES + 2 * tree.length + 2;
  const first = parse.need(start - 1, 1)[0];
  if (!(tree[0] >= 0) && frames > 1) throw parse.refusal('it is damaged: its Huffman tree has no branch');

  async function* decode(): AsyncGenerator<Float32Array[]> {
    if (frames === 0) return;
    yield [Float32Array.of(first / 128 - 1)];
    const samples = new Float32Array(8 * PIECE_BYTES);
    let [left, value, node, sum] = [frames - 1, first, 0, 0];
    for await (const piece of piecesOf(parse.source, start, Infinity, PIECE_BYTES)) {
      let count = 0;
      for (let at = 0; at + 4 <= piece.length && count < left; at += 4) {
        const word = piece.readUInt32BE(at);
        sum = (sum + word) >>> 0;
        for (let bit = 31; bit >= 0 && count < left; bit--) {
          node = tree[2 * node + ((word >>> bit) & 1)];
          if (tree[2 * node] >= 0) continue;
          value = ((isDelta ? value : 0) + tree[2 * node + 1]) & 0xff;
          samples[count++] = value / 128 - 1;
          node = 0;
        }
      }
      left -= count;
      if (count > 0) yield [samples.subarray(0, count)];
      if (left === 0) break;
    }
    if (left > 0) parse.warn(CUT_OFF);
    else if (sum !== checksum) parse.warn('The file fails its checksum, so the audio may be damaged.');
  }

  // A code takes at least a bit, so a longer count cannot be true.
  const isPossible = frames - 1 <= 8 * (parse.source.size - start);
  return {
    container: 'hcom',
    ...parse.shape(22_050 / rateDivisor, 1),
    payload: { encoding: 'u8', bits: 8, frames: isPossible ? frames : null, decode },
  };
}
