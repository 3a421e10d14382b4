import { shortDigest } from '../classfile/digest';
import type { Source } from '../model/source';
import type { NewProduct } from './output';

export interface Unpacked {
  source: Source;
  products: NewProduct[];
}

const LENGTH_BYTES = 4;

/** One blob for all that a source compiled to: its record, then each product, each behind its length. */
export function pack(source: Source, products: Uint8Array[]): Buffer {
  return Buffer.concat(
    [Buffer.from(JSON.stringify(source)), ...products].flatMap((part) => {
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32BE(part.length);
      return [length, part];
    }),
  );
}

/** Nothing if it is no pack, or names a product that would lie outside an output. A shared cache may hold anything. */
export function unpack(blob: Buffer): Unpacked | undefined {
  try {
    const parts: Buffer[] = [];
    for (let at = 0; at < blob.length;) {
      const end = at + LENGTH_BYTES + blob.readUInt32BE(at);
      parts.push(blob.subarray(at + LENGTH_BYTES, end));
      at = end;
    }
    const source = JSON.parse(parts[0]?.toString() ?? '') as Source;
    const products = source.products.map((product, index) => ({
      ...product,
      bytes: parts[index + 1] ?? Buffer.alloc(0),
    }));
    return products.every(({ path, hash, bytes }) => staysInside(path) && shortDigest(bytes) === hash)
      ? { source, products }
      : undefined;
  } catch {
    return undefined;
  }
}

function staysInside(product: string): boolean {
  return !/[\\:\0]/.test(product) && product.split('/').every((part) => part !== '' && part !== '.' && part !== '..');
}
