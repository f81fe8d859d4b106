/** What one server takes. docs/sndiod.md says what happens past each. */
export const SERVER_LIMITS = {
  /** Of any kind, once they have said hello. */
  clients: 64,
  /** Connections that have yet to say hello, and how long they may take. */
  strangers: 16,
  greetingMs: 5000,
  /** Clients that play or record, on one device. */
  streams: 32,
  /** The protocol's own limits: for a message's payload, and for the numbers in a name. */
  dataBytes: 4096,
  units: 16,
  channels: 64,
  minSampleRate: 4000,
  maxSampleRate: 192_000,
  /** Channels times the higher rate, for a client whose rate is not the device's. More would hold up the mix. */
  convertedSamples: 8 * 96_000,
  /** A device's buffer, a client's, and what a client that records may leave unread. */
  bufferSeconds: 1,
  bufferBytes: 8 * 2 ** 20,
  /** How far one that plays and records may fall behind, if it is to stay in time. */
  behindSeconds: 60,
  /** What a client may leave unread besides. */
  backlogBytes: 2 ** 20,
} as const;
