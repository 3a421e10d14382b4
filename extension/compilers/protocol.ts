// What the worker is asked and what it answers. Its other end is extension/jvm. Paths are absolute.
import type { Severity } from '../model/diagnostic';
import type { JavaModule } from '../model/project';
import type { BuildEvent } from '../model/report';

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
    /** `destination` is a folder or a jar. */
    request: { compiler: string[]; sources: string[]; options: string[]; destination: string };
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
      processors: Processors;
    };
    result: Compilation<JavaFacts>;
  };
}

export type WorkerEvent = Extract<BuildEvent, { kind: 'log' | 'downloading' | 'stalled' }>;

export interface Reply {
  id: number;
  result?: unknown;
  event?: WorkerEvent;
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

export interface Compilation<Facts> {
  outcome: 'succeeded' | 'failed' | 'cancelled' | 'refused';
  messages: Message[];
  sources: Facts[];
  syntaxError: boolean;
  /** Whether a macro, a processor or a plugin linked to a class that reads files or runs programs. */
  readOutside: boolean;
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

export interface ScalaFacts {
  file: string;
  classes: PrintedClass[];
  products: string[];
  refers: string[];
  inherits: string[];
  names: string[];
  mainClasses: string[];
}

export interface PrintedClass {
  name: string;
  kind: 'class' | 'trait' | 'object';
  topLevel: boolean;
  header: Signature;
  children: string[];
  members: PrintedMember[];
}

export interface PrintedMember {
  name: string;
  kind: 'method' | 'field' | 'class' | 'type';
  signature: Signature;
  traits: ('private' | 'implicit' | 'macro' | 'inline')[];
}

export interface Signature {
  text: string;
  canonical?: string;
}

export interface JavaFacts {
  file: string;
  /** Its class files, which javac has not written to disk. */
  products: { path: string; base64: string }[];
  uses: {
    packageName: string;
    refers: string[];
    inherits: string[];
    names: Record<string, number>;
    heirNames: string[];
    wildcards: string[];
    constants: { name: string; line: number; computed: boolean; bodyNames: string[] }[];
    parameters: { owner: string; method: string; names: string[] }[];
    matches: boolean;
  };
  processing?: { seenBy: string[]; generated: string[]; watched: string[]; resources: string[] };
}
