import { type Attributes, isKnownAttribute } from './attributes';
import type { ClassFile, Member } from './class-file';
import type { Attribute, AttributeLocation } from './codec';
import { flagsOf } from './declarations';
import { ACC } from './flags';
import { FreshPool } from './pool-writer';
import { scalaKindOf } from './scala-signature';
import { methodTypeOf } from './signatures';
import { placeOf } from './summary';
import { type AttributeToWrite, type MemberToWrite, newAttribute, writeClass } from './writer';

/** What compilers ignore, or what changes with bodies. InnerClasses is written anew. */
const DROPPED = /^(Code|Source|Nest|BootstrapMethods|InnerClasses|ModuleHashes)/;
/** These hold no index into the constant pool, so they survive its renumbering. */
const SCALA_MARKERS = new Set(['Scala', 'ScalaSig', 'TASTY']);

/**
 * A class with only what a compiler reads of it, and a constant pool that owes nothing to its code.
 * `inheritsField` says whether a supertype may have a field of that name: a private field that hides one stays.
 */
export function signaturesOf(c: ClassFile, inheritsField: (name: string) => boolean): Uint8Array {
  const pool = new FreshPool(c.pool);
  const isLocal = placeOf(c).nesting === 'local';
  const fields = c.fields.filter((field) => {
    const flags = flagsOf(c, field);
    return !isLocal && !(flags & ACC.SYNTHETIC) && (!(flags & ACC.PRIVATE) || inheritsField(field.name));
  });
  const methods = c.methods.filter((method) => !isLocal && isVisible(c, method));
  const contents = {
    fields: fields.map((field) => ({ ...field, attributes: kept(field.attributes, 'field') })),
    methods: methods.map((method) => withoutCode(c, method)),
    // Last, when all that the class mentions is in the pool.
    attributes: [...kept(c.attributes, 'class'), newAttribute('InnerClasses', () => innerClasses(c, pool.strings))],
  };
  return writeClass(c, contents, pool);
}

function isVisible(c: ClassFile, method: Member): boolean {
  const flags = flagsOf(c, method);
  if (flags & ACC.PRIVATE || method.name === '<clinit>' || (scalaKindOf(c) && isLiftedFromBody(c, method)))
    return false;
  // Code that Scala inlines may call synthetic methods, such as the static form of a trait's method.
  return !(flags & ACC.SYNTHETIC) || (flags & ACC.BRIDGE) !== 0 || scalaKindOf(c) !== undefined;
}

/** A lambda of Scala's, or a local method that it has made public for a local class, as `p$A$$local$1`. */
function isLiftedFromBody(c: ClassFile, { name, flags }: Member): boolean {
  if (name.includes('$anonfun$') || name === '$deserializeLambda$') return true;
  const owner = c.name.replaceAll('/', '$').replace(/\$$/, '');
  return !(flags & ACC.ABSTRACT) && name.startsWith(`${owner}$$`) && /\$\d+\$?$/.test(name);
}

function withoutCode(c: ClassFile, method: Member): MemberToWrite {
  const attributes: AttributeToWrite[] = kept(method.attributes, 'method');
  const names = c.has('MethodParameters', method) ? undefined : parameterNames(c, method);
  if (names) attributes.push(newAttribute('MethodParameters', () => names));
  // Scala's optimiser would copy a missing body as an empty one, but leaves a native method alone.
  const native = scalaKindOf(c) && c.has('Code', method) && method.name !== '<init>' ? ACC.NATIVE : 0;
  return { ...method, flags: (method.flags & ~(ACC.SYNCHRONIZED | ACC.STRICT)) | native, attributes };
}

/**
 * With `-parameters`, javac copies the names in a method's debugging information to the bridges and anonymous
 * constructors of a subclass. They go with the code, so they are stated where javac looks first.
 */
function parameterNames(c: ClassFile, method: Member): Attributes['MethodParameters'] | undefined {
  if (c.flags & (ACC.FINAL | ACC.ENUM) || method.flags & (ACC.STATIC | ACC.BRIDGE)) return undefined;
  const code = c.attribute('Code', method);
  const variables = code && c.attribute('LocalVariableTable', code);
  const types = methodTypeOf(method.descriptor)?.parameters ?? [];
  if (!variables || types.length === 0 || types.length > 0xff) return undefined;
  const { nesting, flags } = placeOf(c);
  const takesOuter = method.name === '<init>' && nesting === 'member' && !(flags & ACC.STATIC);
  let slot = 1;
  return types.map((type, i) => {
    const name = variables.find((variable) => variable.start === 0 && variable.slot === slot)?.name ?? 0;
    slot += type === 'long' || type === 'double' ? 2 : 1;
    return { name, flags: takesOuter && i === 0 ? ACC.MANDATED : 0 };
  });
}

function kept(attributes: Attribute[], location: AttributeLocation): Attribute[] {
  return attributes.filter(
    ({ name }) => SCALA_MARKERS.has(name) || (isKnownAttribute(name, location) && !DROPPED.test(name)),
  );
}

/** The class's own members, the nested classes that its signatures mention, and those that enclose them. */
function innerClasses(c: ClassFile, strings: Set<string>): Attributes['InnerClasses'] {
  const entries = new Map(c.attribute('InnerClasses')?.map((entry) => [c.pool.text(entry.inner), entry]));
  const signatures = [...strings].join('\n');
  const wanted = new Set<string>();
  for (const [name, { outer }] of entries) {
    const isMember = outer !== 0 && c.pool.text(outer) === c.name;
    if (isMember || strings.has(name) || [';', '<'].some((end) => signatures.includes(`L${name}${end}`))) {
      wanted.add(name);
    }
  }
  for (const name of wanted) {
    const outer = entries.get(name)?.outer;
    if (outer) wanted.add(c.pool.text(outer));
  }
  return [...wanted].sort().flatMap((name) => entries.get(name) ?? []);
}
