let request: () => Promise<unknown> = () => Promise.resolve();

/** For macOS, where an input that is opened without asking gives zeros and no error. */
export function setMicrophoneRequest(ask: () => Promise<unknown>): void {
  request = ask;
}

/** Resolves once the user has answered. A refusal shows as a silent input, which has its own warning. */
export async function askForMicrophone(): Promise<void> {
  await request().catch(() => undefined);
}
