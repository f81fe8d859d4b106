/** An open connection to a port. */
export interface Link {
  /** False once the port has been unplugged, removed or replaced. */
  isAlive(): boolean;
  close(): void;
}

export interface OutputLink extends Link {
  /** Never waits: what the port has no room for is dropped, a whole message at a time. */
  send(bytes: Uint8Array): void;
}

/** A kind of port. Opening throws if the port is not there. */
export interface PortDriver {
  openInput(name: string, onBytes: (bytes: Uint8Array) => void): Link;
  /** Null while nobody is listening, which is no fault. */
  openOutput(name: string): OutputLink | null;
}
