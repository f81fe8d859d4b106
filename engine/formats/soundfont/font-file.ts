// Reads the tables of a SoundFont: version 2, or version 3, whose samples are in Ogg.
import { WavedeskError } from '../../errors.ts';
import type { Modulator } from '../../instruments/soundfont/modulators.ts';
import type { PresetName } from '../../instruments/soundfont/presets.ts';
import type { FontZone } from '../../instruments/soundfont/regions.ts';
import { FileSource, readBytes, type ByteSource } from '../io/source.ts';

export interface Extent {
  readonly start: number;
  readonly bytes: number;
}

/** The size of a record in each table. Every table ends with one that only marks its end. */
const RECORD_BYTES = { phdr: 38, pbag: 4, pmod: 10, pgen: 4, inst: 22, ibag: 4, imod: 10, igen: 4, shdr: 46 };
type Table = keyof typeof RECORD_BYTES;
/** Indices have 16 bits, so no table that can be used is longer. */
const MOST_RECORDS = 65_537;
const MOST_CHUNKS = 1000;
const NAME_BYTES = 20;

export const damaged = (how: string): WavedeskError => new WavedeskError(`the SoundFont is damaged: ${how}`);

export function nameIn(record: Buffer): string {
  return record.toString('latin1', 0, NAME_BYTES).split('\0')[0].trim();
}

/** The chunks from `start` to `end`, and those inside their lists. */
function findChunks(
  source: ByteSource,
  start: number,
  end: number,
  found: Map<string, Extent>,
  isList = false,
): void {
  for (let at = start, count = 0; at + 8 <= end && count < MOST_CHUNKS; count++) {
    const head = readBytes(source, at, 8);
    const [id, bytes] = [head.toString('latin1', 0, 4), head.readUInt32LE(4)];
    if (!/^[ -~]{4}$/.test(id)) return;
    if (at + 8 + bytes > source.size) throw damaged('it is cut off');
    if (id !== 'LIST') found.set(id, { start: at + 8, bytes });
    else if (!isList) findChunks(source, at + 12, at + 8 + bytes, found, true);
    at += 8 + bytes;
    // Many version 3 fonts leave out the byte that pads an odd length.
    if (bytes % 2 === 1 && readBytes(source, at, 1)[0] === 0) at++;
  }
}

const hasSignature = (source: ByteSource): boolean =>
  /^RIFF....sfbk/s.test(readBytes(source, 0, 12).toString('latin1'));

export function isSoundFont(path: string): boolean {
  const file = FileSource.open(path);
  try {
    return hasSignature(file);
  } finally {
    file.close();
  }
}

export class FontFile {
  readonly source: ByteSource;
  readonly presets: readonly PresetName[];
  /** The samples, and the low bytes of those that have 24 bits. */
  readonly samples: Extent;
  readonly lowBytes: Extent | undefined;
  readonly #chunks = new Map<string, Extent>();
  readonly #tables = new Map<Table, Buffer>();

  constructor(source: ByteSource) {
    if (!hasSignature(source)) throw new WavedeskError('it is not a SoundFont (SF2 or SF3)');
    this.source = source;
    findChunks(source, 12, source.size, this.#chunks);
    this.samples = this.#chunk('smpl');
    this.lowBytes = this.#chunks.get('sm24');
    for (const [table, recordBytes] of Object.entries(RECORD_BYTES)) {
      const { start, bytes } = this.#chunk(table);
      if (bytes % recordBytes !== 0) throw damaged(`its ${table} table has a broken length`);
      this.#tables.set(table as Table, readBytes(source, start, Math.min(bytes, MOST_RECORDS * recordBytes)));
    }
    const count = Math.min(MOST_RECORDS, this.#chunk('phdr').bytes / RECORD_BYTES.phdr) - 1;
    if (count < 1) throw new WavedeskError('the SoundFont has no presets');
    this.presets = Array.from({ length: count }, (_, index) => {
      const record = this.record('phdr', index);
      return { bank: record.readUInt16LE(22), program: record.readUInt16LE(20), name: nameIn(record) };
    });
  }

  record(table: Table, index: number): Buffer {
    const bytes = RECORD_BYTES[table];
    const record = this.#tables.get(table)?.subarray(index * bytes, (index + 1) * bytes);
    if (record?.length !== bytes) throw damaged(`it points past the end of its ${table} table`);
    return record;
  }

  zonesOfPreset(index: number): FontZone[] {
    return this.#zones(this.#owned('phdr', index, 24), 'p');
  }

  zonesOfInstrument(index: number): FontZone[] {
    return this.#zones(this.#owned('inst', index, 20), 'i');
  }

  #chunk(id: string): Extent {
    const extent = this.#chunks.get(id);
    if (extent === undefined) throw damaged(`it has no ${id} chunk`);
    return extent;
  }

  /** A record owns those of another table from the index at `offset` up to the next record's. */
  #owned(table: Table, index: number, offset: number): number[] {
    const [first, end] = [index, index + 1].map((at) => this.record(table, at).readUInt16LE(offset));
    if (end < first) throw damaged(`its ${table} table is out of order`);
    return Array.from({ length: end - first }, (_, step) => first + step);
  }

  #zones(bags: readonly number[], level: 'p' | 'i'): FontZone[] {
    return bags.map((bag) => ({
      generators: new Map(
        this.#owned(`${level}bag`, bag, 0).map((index) => {
          const record = this.record(`${level}gen`, index);
          return [record.readUInt16LE(0), record.readInt16LE(2)];
        }),
      ),
      modulators: this.#owned(`${level}bag`, bag, 2).map((index): Modulator => {
        const record = this.record(`${level}mod`, index);
        const word = (at: number): number => record.readUInt16LE(at);
        return [word(0), word(2), record.readInt16LE(4), word(6), word(8)];
      }),
    }));
  }
}
