// What scanning has found, in one small file for each fact, so that several running copies need not take turns.
import envPaths from 'env-paths';
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stampOf, type Unit } from './folders.ts';
import { hostProgram } from './host-process.ts';

const cacheFolder = (): string => join(envPaths('wavedesk', { suffix: '' }).cache, 'plugins');
export const digestOf = (text: string): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 32);

/** One fact about a unit. It holds for as long as the unit and the host are unchanged. */
export class CacheEntry<Value> {
  readonly #path: string;
  readonly #stamp: string;

  constructor(unit: Unit, topic: string) {
    this.#path = join(cacheFolder(), `${digestOf(`${unit.format} ${unit.path} ${topic}`)}.json`);
    this.#stamp = digestOf(`${stampOf(unit.code)} ${stampOf(hostProgram())}`);
  }

  read(): Value | undefined {
    try {
      const { stamp, value } = JSON.parse(readFileSync(this.#path, 'utf8')) as {
        stamp: string;
        value: Value;
      };
      return stamp === this.#stamp ? value : undefined;
    } catch {
      return undefined;
    }
  }

  write(value: Value): void {
    const temporary = `${this.#path}.${randomUUID()}`;
    try {
      mkdirSync(cacheFolder(), { recursive: true });
      writeFileSync(temporary, JSON.stringify({ stamp: this.#stamp, value }));
      renameSync(temporary, this.#path);
    } catch {
      // Without a cache, all is only slower.
    }
  }
}

export function forgetScans(): void {
  rmSync(cacheFolder(), { recursive: true, force: true });
}
