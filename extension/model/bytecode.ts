/** A class file as it is shown, in a terminal or in the viewer. Class names are internal ones, such as `p/A$B`. */
export interface ClassView {
  name: string;
  /** Such as `61.0 (Java 17)`. */
  version: string;
  flags: string[];
  declaration: string;
  sourceFile?: string;
  /** Where Scala's own view of the class is kept. */
  scala?: 'pickle' | 'tasty' | 'marker';
  fields: MemberView[];
  methods: MethodView[];
  /** Empty unless details were asked for, like every other list of attributes. */
  attributes: AttributeView[];
  constants: ConstantView[];
}

export interface MemberView {
  name: string;
  descriptor: string;
  flags: string[];
  declaration: string;
  attributes: AttributeView[];
}

export interface MethodView extends MemberView {
  /** Empty if the method is abstract or native. */
  instructions: InstructionView[];
  maxStack: number;
  maxLocals: number;
  handlers: HandlerView[];
}

export interface InstructionView {
  offset: number;
  mnemonic: string;
  operands: RichText;
  /** The source line that it was compiled from. */
  line?: number;
}

/** `end` is exclusive. A handler with no `type` catches everything. */
export interface HandlerView {
  start: number;
  end: number;
  handler: number;
  type?: string;
}

export interface AttributeView {
  name: string;
  lines: RichText[];
}

export interface ConstantView {
  index: number;
  kind: string;
  /** The constants that it is made of. */
  refers: number[];
  value: RichText;
}

export type RichText = (string | { text: string; link: Link })[];

export type Link = ClassLink | { kind: 'constant'; index: number } | { kind: 'offset'; offset: number };

/** A member is named as it is referred to: it may be declared by a supertype of the class. */
export interface ClassLink {
  kind: 'class';
  name: string;
  member?: MemberId;
}

export interface MemberId {
  name: string;
  descriptor: string;
}

/** Blocks are known by the offset of their first instruction. */
export interface ControlFlow {
  blocks: Block[];
  edges: FlowEdge[];
  loops: { header: number; blocks: number[] }[];
}

export interface Block {
  start: number;
  /** The offset of its last instruction. */
  last: number;
  /** How many loops it lies in. */
  depth: number;
  reachable: boolean;
}

export interface FlowEdge {
  from: number;
  to: number;
  kind: 'next' | 'jump' | 'case' | 'exception';
  /** The keys of a switch, or the classes that are caught. */
  label?: string;
  /** It closes a loop. */
  back: boolean;
}

export interface Call {
  owner: string;
  name: string;
  descriptor: string;
  /** A `handle` is the body of a lambda, or the target of a method reference. */
  kind: 'static' | 'virtual' | 'special' | 'interface' | 'handle';
  offsets: number[];
}

/** A file within a jar, a folder of classes, or a module of the JDK such as `jrt:/java.base`. */
export interface EntryLocation {
  container: string;
  entry: string;
}

export interface Target {
  place: EntryLocation;
  member?: MemberId;
  /** A line of the source, whose instructions are meant. */
  line?: number;
}

/** How the declarations of a class that others can see differ between two versions. */
export interface ClassDifference {
  name: string;
  kind: 'added' | 'removed' | 'changed';
  /** The class's own declaration comes first, if it differs. */
  declarations: { before?: string; after?: string }[];
  /** Its pickle or TASTy differs, so Scala may see a change that the declarations don't show. */
  scalaSignature: boolean;
}

/** By the letter that stands for each in a descriptor. */
export const PRIMITIVES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    B: 'byte',
    C: 'char',
    D: 'double',
    F: 'float',
    I: 'int',
    J: 'long',
    S: 'short',
    V: 'void',
    Z: 'boolean',
  }),
);

/** An entry's name, or what is sought in it, in one case and with a dot for each slash or dollar. */
export function searchable(text: string): string {
  return text.toLowerCase().replace(/[/$]/g, '.');
}

export function plainText(text: RichText): string {
  let plain = '';
  for (const span of text) plain += typeof span === 'string' ? span : span.text;
  return plain;
}

export function sameMember(a: MemberId | undefined, b: MemberId | undefined): boolean {
  return a !== undefined && a.name === b?.name && a.descriptor === b.descriptor;
}
