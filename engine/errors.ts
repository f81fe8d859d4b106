/** A failure whose message is fit to show to a person as it is: it names the cause. */
export class WavedeskError extends Error {
  override readonly name: string = 'WavedeskError';
}

/** Work was stopped on request. */
export class CancelledError extends WavedeskError {
  override readonly name: string = 'CancelledError';

  constructor(message = 'Cancelled.') {
    super(message);
  }
}

/** An output is in the way. Each front has its own means of asking for it to be replaced. */
export class AlreadyExistsError extends WavedeskError {}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EEXIST: 'it already exists',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for this disk',
  EROFS: 'the disk is read-only',
  EMFILE: 'too many files are open',
  ENAMETOOLONG: 'the name is too long',
  EIO: 'the disk reported an error',
};

/** The code of an operating system error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Any thrown value as one line for a person, with system error codes put into words. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const cause = SYSTEM_CAUSES[systemCodeOf(error) ?? ''];
  if (cause === undefined) return error.message;
  return 'path' in error && typeof error.path === 'string' ? `${error.path}: ${cause}` : cause;
}

/** Puts a refusal by the system, such as a full disk, into words that start with `failure`. */
export function orExplain<Result>(failure: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    if (systemCodeOf(cause) === undefined) throw cause;
    throw new WavedeskError(`${failure}: ${describeError(cause)}.`, { cause });
  }
}
