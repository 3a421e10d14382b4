import { annotation, elementValue, typeAnnotation } from './annotations';
import {
  attributesOf,
  type Codec,
  constant,
  nothing,
  optionalConstant,
  type AttributeLocation,
  rest,
  struct,
  table,
  u1,
  u2,
  type ValueOf,
} from './codec';
import { CLASS, kinds, LOADABLE, NUMBER, UTF8 } from './constant-pool';
import { frame } from './stack-map';

const utf8 = constant(UTF8);
const optionalUtf8 = optionalConstant(UTF8);
const classIndex = constant(CLASS);
const classes = table(classIndex);
const moduleIndex = constant(kinds('Module'));
const packageIndex = constant(kinds('Package'));
const packageGrants = table(struct({ package: packageIndex, flags: u2, to: table(moduleIndex) }));
const localVariables = table(struct({ start: u2, length: u2, name: utf8, type: utf8, slot: u2 }));

const bytecode: Codec<{ start: number; bytes: Buffer }> = {
  read(input) {
    const length = input.u4();
    return { start: input.at, bytes: input.take(length) };
  },
  write(output, { bytes }) {
    output.u4(bytes.length);
    output.bytes(bytes);
  },
};

/** The attributes of JVMS 4.7, and those that the JDK adds to a module. Names and types are indices into the pool. */
const LAYOUTS = {
  AnnotationDefault: elementValue,
  BootstrapMethods: table(struct({ handle: constant(kinds('MethodHandle')), arguments: table(constant(LOADABLE)) })),
  Code: struct({
    maxStack: u2,
    maxLocals: u2,
    bytecode,
    handlers: table(struct({ start: u2, end: u2, handler: u2, type: optionalConstant(CLASS) })),
    attributes: attributesOf('code'),
  }),
  ConstantValue: constant(NUMBER | kinds('String')),
  Deprecated: nothing,
  EnclosingMethod: struct({ class: classIndex, method: optionalConstant(kinds('NameAndType')) }),
  Exceptions: classes,
  InnerClasses: table(struct({ inner: classIndex, outer: optionalConstant(CLASS), name: optionalUtf8, flags: u2 })),
  LineNumberTable: table(struct({ start: u2, line: u2 })),
  LocalVariableTable: localVariables,
  LocalVariableTypeTable: localVariables,
  MethodParameters: table(struct({ name: optionalUtf8, flags: u2 }), u1),
  Module: struct({
    name: moduleIndex,
    flags: u2,
    version: optionalUtf8,
    requires: table(struct({ module: moduleIndex, flags: u2, version: optionalUtf8 })),
    exports: packageGrants,
    opens: packageGrants,
    uses: classes,
    provides: table(struct({ service: classIndex, with: classes })),
  }),
  ModuleHashes: struct({ algorithm: utf8, hashes: table(struct({ module: moduleIndex, hash: table(u1) })) }),
  ModuleMainClass: classIndex,
  ModulePackages: table(packageIndex),
  ModuleResolution: u2,
  ModuleTarget: optionalUtf8,
  NestHost: classIndex,
  NestMembers: classes,
  PermittedSubclasses: classes,
  Record: table(struct({ name: utf8, descriptor: utf8, attributes: attributesOf('component') })),
  RuntimeInvisibleAnnotations: table(annotation),
  RuntimeInvisibleParameterAnnotations: table(table(annotation), u1),
  RuntimeInvisibleTypeAnnotations: table(typeAnnotation),
  RuntimeVisibleAnnotations: table(annotation),
  RuntimeVisibleParameterAnnotations: table(table(annotation), u1),
  RuntimeVisibleTypeAnnotations: table(typeAnnotation),
  Signature: utf8,
  SourceDebugExtension: rest,
  SourceFile: utf8,
  StackMapTable: table(frame),
  Synthetic: nothing,
};

export type AttributeName = keyof typeof LAYOUTS;
export type Attributes = { [N in AttributeName]: ValueOf<(typeof LAYOUTS)[N]> };
export type Code = Attributes['Code'];
export const ATTRIBUTES: { [N in AttributeName]: Codec<Attributes[N]> } = LAYOUTS;

const ANNOTATED = /^Runtime(Visible|Invisible)(Type)?Annotations$|^Signature$/;
const ALLOWED_AT: Record<AttributeLocation, RegExp> = {
  class: /^(Source|Module|Nest|Record|InnerClasses|Enclosing|Bootstrap|Permitted|Synthetic|Deprecated)/,
  field: /^(ConstantValue|Synthetic|Deprecated)/,
  method: /^(Code|Exceptions|AnnotationDefault|MethodParameters|Synthetic|Deprecated)|ParameterAnnotations$/,
  code: /^(LineNumber|LocalVariable|StackMap)|TypeAnnotations$/,
  component: ANNOTATED,
};

/** Out of its place (JVMS table 4.7-C) a standard name means nothing, and the attribute is an unknown one. */
export function isKnownAttribute(name: string, location: AttributeLocation): name is AttributeName {
  return (
    Object.hasOwn(LAYOUTS, name) && (ALLOWED_AT[location].test(name) || (location !== 'code' && ANNOTATED.test(name)))
  );
}
