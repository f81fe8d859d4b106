/** The decoder libraries print each error that they also return. `work` must do its printing before it returns. */
export function quietly<Result>(work: () => Result): Result {
  const { error, warn } = console;
  console.error = console.warn = () => undefined;
  try {
    return work();
  } finally {
    Object.assign(console, { error, warn });
  }
}
