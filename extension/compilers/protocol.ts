// What the worker is asked and what it answers. Its other end is extension/jvm. Paths are absolute.
import type { Declaration } from '../model/declarations';
import type { Aspect, UseKind } from '../model/api';
import type { Conduct } from '../model/compile-time';
import type { Severity } from '../model/diagnostic';
import type { JavaModule } from '../model/project';
import type { BuildEvent, SourceTime } from '../model/report';

export interface ProxyLogin {
  host: string;
  port: number;
  user: string;
  password: string;
}

export interface Operations {
  resolve: {
    request: { dependencies: string[]; scala: string; transitive: boolean; logins: ProxyLogin[] };
    result: { jars: string[]; problem?: string };
  };
  shrink: { request: Record<string, never>; result: { before: number; after: number } };
  scalac: {
    request: {
      compiler: string[];
      /** The folder of Spelter's plugin. It is absent only while the plugin itself is compiled. */
      plugin?: string;
      sources: string[];
      options: string[];
      /** A folder or a jar. */
      destination: string;
      surroundings: Surroundings;
    };
    result: Compilation<ScalaFacts>;
  };
  javac: {
    request: {
      sources: string[];
      options: string[];
      classpath: string[];
      modulePath?: JavaModule[];
      sourcePath?: string[];
      /** The only sources that javac may find by itself, on the source path or in a patch. */
      implicitSources: string[];
      /** For processors: the file of each resource, by its path in the output. */
      resources: Record<string, string>;
      /** What earlier runs made of this module. */
      earlier: string;
      destination: string;
      /** Where processors write sources, unless an option says. */
      generated?: string;
      /** Changes when the content of a jar on a path does. */
      stamp: string;
      /** Whether `declarations` are to include methods. Only Scala can infer a type from one. */
      declaresMethods: boolean;
      processors: Processors & {
        /** Those that are not to be called unless they meet one of their annotations, and how they behaved before. */
        dormant: (Conduct & { name: string })[];
        /** The options of those that a clean build would call. */
        knownOptions: string[];
      };
      /** Absent if no processor or plugin can run. */
      surroundings?: Surroundings;
    };
    result: Compilation<JavaFacts>;
  };
}

export type WorkerEvent = Extract<BuildEvent, { kind: 'log' | 'downloading' | 'stalled' }>;

export interface Reply {
  id: number;
  result?: object;
  event?: WorkerEvent;
  /** The `sources` of a large `Compilation` come ahead of it, some at a time, so that no line holds them all. */
  sources?: unknown[];
  failure?: { message: string; trace: string };
  /** In place of a result, for a request that came with `inOtherFolder` and whose code was about to open a file. */
  needsOwnFolder?: true;
}

export interface Processors {
  /** Where javac's plugins lie too. */
  path: string[];
  names: string[];
  isolating: string[];
}

export interface Surroundings {
  /** The jars and folders that hold the project's own classes. */
  projectCode: string[];
  /** The variables that user code is to see. */
  environment: Record<string, string | undefined>;
}

export interface Compilation<Facts> {
  outcome: 'succeeded' | 'failed' | 'cancelled' | 'refused';
  messages: Message[];
  sources: Facts[];
  syntaxError: boolean;
  /** By file, for those that the compiler has typed. */
  declarations: Record<string, Declaration[]>;
  observed?: Observed;
  times?: Times;
}

export interface Times {
  /** By file. A macro goes by `p.Owner$#name`. */
  sources: Record<string, Required<SourceTime>>;
  processors: Record<string, number>;
  /** Of this run, and of this compiler's earlier ones in this JVM. */
  ms: number;
  earlierMs: number;
}

export interface Observed {
  observations: ReportedObservation[];
  loadedFrom: string[];
  /** Those that javac called. */
  processors: (Conduct & { name: string })[];
}

/** See `Observation` in the model. A macro goes by `p.Owner$#name`. */
export interface ReportedObservation {
  by: string;
  line: number;
  isShared: boolean;
  /** The source that it ran for, unless it is shared. */
  inputs: string[];
  classes: Record<string, Aspect[]>;
  packages: string[];
  /** By the source that it had last looked at. */
  named: Record<string, string[]>;
  /** Methods of the project, as `p/Class$#name`. */
  ran: string[];
  files: string[];
  /** Those of which it only asked whether they exist, or how large they are. */
  probed: string[];
  folders: string[];
  resources: string[];
  variables: string[];
  isUnrepeatable: boolean;
}

export interface Message {
  severity: Severity;
  span: Span;
  text: string;
  code?: string;
  explanation?: string;
  related: { span: Span; text: string }[];
  fixes: { title: string; edits: { span: Span; text: string }[] }[];
}

export interface Span {
  file: string;
  line: number;
  start: number;
  end: number;
}

/** See `Source` and `Scope` in the model. Classes are spelled as their compiler spells them. */
export interface NameUses {
  refers: string[];
  inherits: string[];
  packages: string[];
  wildcards: string[];
  searched: string[];
  matched: string[];
  names: Record<string, number>;
  /**
   * The line of each name, by its owner. `implied` ones are those that scalac looked for unasked, and `call 2` is Java's
   * `a.name(b, c)`.
   */
  lookups: Partial<Record<UseKind | 'implied' | `call ${number}`, Record<string, Record<string, number>>>>;
}

export interface ScalaFacts {
  bridge: BridgeFacts;
  /** Absent for a Java source, and if the compiler stopped early. */
  uses?: ScalaUses;
}

export interface BridgeFacts {
  file: string;
  classes: PrintedClass[];
  products: string[];
  refers: string[];
  mainClasses: string[];
}

export interface ScalaUses extends NameUses {
  searchedPackages: string[];
  /** An object's name ends in `$`. */
  implicits: Partial<Record<'import' | 'self-type' | 'implicit-scope', string[]>>;
  inferred: { name: string; line: number; bodyNames: string[] }[];
  details: Detail[];
}

/** What the bridge leaves out of a class's header, or with `member` of all its members of that name. */
export interface Detail {
  className: string;
  inObject: boolean;
  member?: string;
  traits: ('case' | 'match-type')[];
  /** To be shown before the signature, and after it. */
  modifiers: string[];
  types: string[];
  /** Only to be hashed. */
  hidden: string[];
  body: string[];
  /** What only a subclass can tell. */
  layout: string[];
}

export interface PrintedClass {
  name: string;
  kind: 'class' | 'trait' | 'object';
  topLevel: boolean;
  header: Signature;
  access: string;
  /** The canonical header without its deprecation. */
  undeprecated: string;
  children: string[];
  members: PrintedMember[];
}

export interface PrintedMember {
  name: string;
  kind: 'method' | 'field' | 'class' | 'type';
  signature: Signature;
  /** The canonical signature of a method without `final` and `override`, if it has those. */
  forCallers?: string;
  traits: ('private' | 'implicit' | 'macro' | 'inline' | 'lazy' | 'object')[];
}

export interface Signature {
  text: string;
  canonical?: string;
}

export interface JavaFacts {
  file: string;
  /** Its class files, which javac has not written to disk. */
  products: { path: string; base64: string }[];
  /** `JavaUses` as JSON. Parsed, it takes several times the room, and it is needed for one source at a time. */
  uses: string;
  processing?: {
    seenBy: string[];
    generated: string[];
    /** The annotations that it bears and no processor claimed, each after the number of the round. */
    unclaimed: string[];
    /** What processors printed while they were at work on it. */
    messages: string[];
  };
}

export interface JavaUses extends NameUses {
  overridable: Record<string, number>;
  bound: string[];
  /** By class, and then by the name of a method. */
  duties: Record<string, Record<string, string>>;
  /** The superclasses to which its anonymous classes pass arguments. */
  anonymousParents: string[];
  constants: { name: string; line: number; computed: boolean; bodyNames: string[] }[];
  parameters: { owner: string; method: string; names: string[] }[];
  /** By class, if processors or plugins run: what its source says and its class file doesn't. */
  sourceOnly: Record<string, { aspects: Aspect[]; text: string[]; annotations: string }>;
}
