declare module 'seek-bzip' {
  interface Input {
    readByte(): number;
    read(target: Buffer, offset: number, length: number): number;
    seek(position: number): void;
  }

  const Bunzip: {
    /** Decodes the block that starts at `bit`, and throws unless its checksum is right. */
    decodeBlock(input: Input, bit: number, output: { writeByte(byte: number): void }): void;
  };
  export default Bunzip;
}
