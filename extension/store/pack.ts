import { shortDigest } from '../classfile/digest';
import type { Source } from '../model/source';
import type { NewProduct, Output } from './output';

export interface Unpacked {
  source: Source;
  products: NewProduct[];
}

const LENGTH_BYTES = 4;
/** What common file systems allow. */
const MAX_NAME_BYTES = 255;
const MAX_PATH_BYTES = 1024;

/** One blob for all that a source compiled to: its record, then each product. Nothing if one is not as recorded. */
export function pack(source: Source, output: Pick<Output, 'read'>): Buffer | undefined {
  const parts: Uint8Array[] = [Buffer.from(JSON.stringify(source))];
  for (const { path, hash } of source.products) {
    const bytes = output.read(path);
    if (!bytes || shortDigest(bytes) !== hash) return undefined;
    parts.push(bytes);
  }
  return joinParts(parts);
}

/** Nothing if it is no pack, or names a product that would lie outside an output. A shared cache may hold anything. */
export function unpack(blob: Buffer): Unpacked | undefined {
  try {
    const [record, ...parts] = splitParts(blob);
    const source = JSON.parse(record?.toString() ?? '') as Source;
    const products = source.products.map(({ path, hash }, index) => ({
      path,
      hash,
      bytes: parts[index] ?? Buffer.alloc(0),
    }));
    const isSound = products.every(({ path, hash, bytes }) => staysInside(path) && shortDigest(bytes) === hash);
    // The copy of a generated source goes by its product's name, and is deleted with it.
    return isSound && (source.processing?.generated ?? []).every(staysInside) ? { source, products } : undefined;
  } catch {
    return undefined;
  }
}

/** Whether no product is where another needs a folder. */
export function fitTogether(products: string[]): boolean {
  const files = new Set(products);
  return products.every((product) => {
    for (let end = product.indexOf('/'); end >= 0; end = product.indexOf('/', end + 1)) {
      if (files.has(product.slice(0, end))) return false;
    }
    return true;
  });
}

/** Puts each part behind its length. */
export function joinParts(parts: Uint8Array[]): Buffer {
  return Buffer.concat(
    parts.flatMap((part) => {
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32BE(part.length);
      return [length, part];
    }),
  );
}

/** Throws if the last part is cut. */
export function splitParts(blob: Buffer): Buffer[] {
  const parts: Buffer[] = [];
  for (let at = 0; at < blob.length;) {
    const end = at + LENGTH_BYTES + blob.readUInt32BE(at);
    if (end > blob.length) throw new RangeError('A part is cut.');
    parts.push(blob.subarray(at + LENGTH_BYTES, end));
    at = end;
  }
  return parts;
}

function staysInside(product: string): boolean {
  const isName = (part: string) => !/^[. ]*$/.test(part) && Buffer.byteLength(part) <= MAX_NAME_BYTES;
  return !/[\\:\0]/.test(product) && Buffer.byteLength(product) <= MAX_PATH_BYTES && product.split('/').every(isName);
}
