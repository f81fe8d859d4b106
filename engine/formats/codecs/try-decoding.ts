class Complaint extends Error {}

/**
 * Runs one synchronous step of a decoder library, and gives null if it fails. These libraries print their errors,
 * and one of them can go on printing the same error for ever, so the first complaint ends the step.
 */
export async function tryDecoding<Result>(step: () => Result | Promise<Result>): Promise<Result | null> {
  const { error } = console;
  let result: Result | Promise<Result>;
  console.error = () => {
    throw new Complaint();
  };
  try {
    result = step();
  } catch {
    return null;
  } finally {
    console.error = error;
  }
  return Promise.resolve(result).catch(() => null);
}
