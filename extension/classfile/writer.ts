import { type AttributeName, ATTRIBUTES, type Attributes, isKnownAttribute } from './attributes';
import { ByteSink } from './byte-sink';
import { type ClassFile, MAGIC } from './class-file';
import { type Attribute, type ClassOutput, type Codec, type AttributeLocation, rest } from './codec';
import { type PoolWriter, samePool } from './pool-writer';

/** An attribute of the class that was read, or one with new content, which is asked for when its turn comes. */
export type AttributeToWrite = Attribute | { name: string; write(output: ClassOutput): void };

export interface MemberToWrite {
  flags: number;
  nameIndex: number;
  descriptorIndex: number;
  attributes: AttributeToWrite[];
}

export interface Contents {
  fields: MemberToWrite[];
  methods: MemberToWrite[];
  attributes: AttributeToWrite[];
}

/** Encodes a class anew from its decoded parts. With nothing replaced, that gives the bytes that were read. */
export function writeClass(c: ClassFile, contents: Contents = c, pool: PoolWriter = samePool(c.pool)): Uint8Array {
  const body = new BodyWriter(c, pool);
  body.u2(c.flags);
  body.constant(c.thisIndex);
  if (c.superIndex === 0) body.u2(0);
  else body.constant(c.superIndex);
  body.u2(c.interfaceIndices.length);
  for (const index of c.interfaceIndices) body.constant(index);
  body.members(contents.fields, 'field');
  body.members(contents.methods, 'method');
  body.attributes(contents.attributes, 'class');

  const constants = pool.finish();
  const head = new ByteSink();
  head.u4(MAGIC);
  head.u2(c.minorVersion);
  head.u2(c.majorVersion);
  head.u2(constants.count);
  return Buffer.concat([head.result(), constants.bytes, body.result()]);
}

export function newAttribute<N extends AttributeName>(name: N, content: () => Attributes[N]): AttributeToWrite {
  return { name, write: (output) => ATTRIBUTES[name].write(output, content()) };
}

class BodyWriter extends ByteSink implements ClassOutput {
  constructor(
    private readonly c: ClassFile,
    private readonly pool: PoolWriter,
  ) {
    super();
  }

  constant(index: number): void {
    this.u2(this.pool.indexOf(index));
  }

  members(members: MemberToWrite[], location: AttributeLocation): void {
    this.u2(members.length);
    for (const member of members) {
      this.u2(member.flags);
      this.constant(member.nameIndex);
      this.constant(member.descriptorIndex);
      this.attributes(member.attributes, location);
    }
  }

  attributes(attributes: AttributeToWrite[], location: AttributeLocation): void {
    this.u2(attributes.length);
    for (const attribute of attributes) {
      if ('write' in attribute) {
        this.u2(this.pool.indexOfName(attribute.name));
        this.sized(() => attribute.write(this));
      } else {
        const codec: Codec<unknown> = isKnownAttribute(attribute.name, location) ? ATTRIBUTES[attribute.name] : rest;
        this.constant(attribute.nameIndex);
        this.sized(() => codec.write(this, this.c.decode(attribute, codec)));
      }
    }
  }
}
