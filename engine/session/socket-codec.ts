// JSON for the browser's WebSocket, with the typed arrays that meters, peaks and uploads use.

const CHUNK_BYTES = 0x8000;

function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = '';
  for (let start = 0; start < byteLength; start += CHUNK_BYTES) {
    text += String.fromCharCode.apply(
      null,
      bytes.subarray(start, start + CHUNK_BYTES) as unknown as number[],
    );
  }
  return btoa(text);
}

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function toWire(message: unknown): string {
  // A Node Buffer has turned itself into an object before a replacer sees it, so this looks at the holder.
  return JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key];
    if (original instanceof Float32Array) return { $array: ['f32', toBase64(original)] };
    return original instanceof Uint8Array ? { $array: ['u8', toBase64(original)] } : value;
  });
}

export function fromWire(text: string): unknown {
  // A reviver makes parsing several times slower, and a whole session needs none.
  if (!text.includes('"$array"')) return JSON.parse(text);
  return JSON.parse(text, (_key, value: unknown) => {
    if (typeof value !== 'object' || value === null || !('$array' in value) || !Array.isArray(value.$array))
      return value;
    const bytes = fromBase64(String(value.$array[1]));
    return value.$array[0] === 'f32' ? new Float32Array(bytes.buffer) : bytes;
  });
}
