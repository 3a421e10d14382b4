// What goes over the socket, in both directions: a byte for the kind, four for the length, then the payload.
// Output travels as it is, so the client never parses a report that it only has to print.

/** `call`, `stop` and `outcome` carry JSON. `accepted` tells the client that the call must not be sent again. */
const KINDS = ['call', 'cancel', 'stop', 'accepted', 'out', 'err', 'outcome'] as const;
export type FrameKind = (typeof KINDS)[number];

const HEADER = 5;

export function frame(kind: FrameKind, payload: string | Uint8Array = ''): Buffer {
  const length = Buffer.byteLength(payload);
  const bytes = Buffer.allocUnsafe(HEADER + length);
  bytes[0] = KINDS.indexOf(kind);
  bytes.writeUInt32BE(length, 1);
  if (typeof payload === 'string') bytes.write(payload, HEADER);
  else bytes.set(payload, HEADER);
  return bytes;
}

/** Gives the function to feed with chunks as they arrive. */
export function frameReader(onFrame: (kind: FrameKind | undefined, payload: Buffer) => void): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let held = 0;
  let needed = HEADER;
  return (chunk) => {
    chunks.push(chunk);
    held += chunk.length;
    if (held < needed) return;
    let bytes = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    for (;;) {
      needed = bytes.length < HEADER ? HEADER : HEADER + bytes.readUInt32BE(1);
      if (bytes.length < needed) break;
      onFrame(KINDS[bytes.readUInt8(0)], bytes.subarray(HEADER, needed));
      bytes = bytes.subarray(needed);
    }
    chunks = bytes.length === 0 ? [] : [bytes];
    held = bytes.length;
  };
}
