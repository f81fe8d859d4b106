/**
 * Calls `work` until it returns false, then blocks in `wait`, and so on for good. The event loop gets a turn before each
 * wait. Without one, collected kernel memory is never freed, and Node 18 spins for ever on that when the thread is ended.
 */
export function runBlockingLoop(work: () => boolean, wait: () => void): void {
  const workOff = (): void => {
    while (work());
    setImmediate(rest);
  };
  const rest = (): void => {
    wait();
    workOff();
  };
  workOff();
}
