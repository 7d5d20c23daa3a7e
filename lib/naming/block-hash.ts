/** A hash that eats its input in blocks of one size. The rest of a block waits for the next `update`. */
export abstract class BlockHash {
  protected length = 0;
  private readonly waiting: Buffer;

  constructor(private readonly blockSize: number) {
    this.waiting = Buffer.alloc(blockSize);
  }

  /** Eats the whole blocks between two offsets. */
  protected abstract eat(view: DataView, start: number, end: number): void;

  protected abstract finish(rest: Buffer): Buffer;

  update(bytes: Uint8Array): void {
    const { blockSize, waiting } = this;
    const held = this.length % blockSize;
    this.length += bytes.length;
    let start = 0;
    if (held > 0) {
      start = Math.min(blockSize - held, bytes.length);
      waiting.set(bytes.subarray(0, start), held);
      if (held + start < blockSize) return;
      this.eat(viewOf(waiting), 0, blockSize);
    }
    const end = bytes.length - ((bytes.length - start) % blockSize);
    if (end > start) this.eat(viewOf(bytes), start, end);
    waiting.set(bytes.subarray(end));
  }

  digest(): Buffer {
    return this.finish(this.waiting.subarray(0, this.length % this.blockSize));
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
