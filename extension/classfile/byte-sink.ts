/** Big-endian output that grows as needed. */
export class ByteSink {
  length = 0;
  private buffer = Buffer.allocUnsafe(1024);

  u1(value: number): void {
    const at = this.reserve(1);
    this.buffer.writeUInt8(value, at);
  }

  u2(value: number): void {
    const at = this.reserve(2);
    this.buffer.writeUInt16BE(value, at);
  }

  u4(value: number): void {
    const at = this.reserve(4);
    this.buffer.writeUInt32BE(value, at);
  }

  bytes(value: Uint8Array): void {
    const at = this.reserve(value.length);
    this.buffer.set(value, at);
  }

  /** Puts the length of what `write` writes in front of it. */
  sized(write: () => void): void {
    const at = this.reserve(4);
    write();
    this.buffer.writeUInt32BE(this.length - at - 4, at);
  }

  result(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  protected reserve(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    return at;
  }
}
