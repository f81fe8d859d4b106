import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { renamePatiently } from '../formats/io/rename.ts';
import type { Session } from '../session/types.ts';
import { writeFileAtomically } from './atomic.ts';
import { timeStamp, writableSubfolder, type SessionLocation } from './folders.ts';
import { hasComments } from './json-text.ts';
import { digestOf, parseSessionText, readSessionText, type SavedSession } from './session-file.ts';
import { sessionText } from './session-size.ts';

/** The session.json of an open session. Nothing that somebody else has written in it is ever simply overwritten. */
export class SavedFile {
  /** Of the file as it was last read or written, or null if there was none. */
  digest: string | null = null;
  /** The state that it holds, if that is known. */
  session: Session | null = null;
  readonly #location: SessionLocation;
  readonly #warn: (text: string) => void;

  constructor(location: SessionLocation, warn: (text: string) => void) {
    this.#location = location;
    this.#warn = warn;
  }

  /** What somebody else has made of the file, or null if it is as it was. Throws if it has a mistake. */
  readChanged(): SavedSession | null {
    const text = this.#text();
    if (text === null) return null;
    const digest = digestOf(text);
    return digest === this.digest ? null : { digest, session: parseSessionText(text, this.#location.file) };
  }

  /** Moves somebody else's version of the file into history/. Returns where it is then, or null if there is none. */
  setForeignAside(): string | null {
    try {
      const text = this.#text();
      if (text === null || digestOf(text) === this.digest) return null;
    } catch {
      // Whatever it is now, it is not what was saved.
    }
    const keptAt = this.#placeInHistory('replaced');
    renamePatiently(this.#location.file, keptAt);
    return keptAt;
  }

  /** `announce` hears the new digest, which is also returned, before the file has it. */
  write(session: Session, announce?: (digest: string) => void): string {
    const text = sessionText(session);
    const digest = digestOf(text);
    this.#keepComments();
    announce?.(digest);
    writeFileAtomically(this.#location.file, text);
    this.session = session;
    return (this.digest = digest);
  }

  #keepComments(): void {
    const text = this.#text() ?? '';
    if (!hasComments(text)) return;
    const keptAt = this.#placeInHistory('commented');
    writeFileAtomically(keptAt, text);
    this.#warn(
      `Saving drops the comments in ${basename(this.#location.file)}. The file as you wrote it is kept as ${keptAt}.`,
    );
  }

  #text(): string | null {
    return existsSync(this.#location.file) ? readSessionText(this.#location.file) : null;
  }

  #placeInHistory(kind: string): string {
    return join(writableSubfolder(this.#location.folder, 'history'), `${kind}-${timeStamp()}.json`);
  }
}
