import type { Language } from '../model/api';
import type { Observation } from '../model/compile-time';
import type { Declaration } from '../model/declarations';
import type { Diagnostic } from '../model/diagnostic';
import type { JavaModule } from '../model/project';
import type { Source } from '../model/source';
import type { Made } from './facts/class-files';
import type { Jdk } from './jdk';
import type { Operations } from './protocol';
import type { Launch } from './workers';

/** One wave, as the compilers need it. Files are absolute. */
export interface CompileJob {
  root: string;
  /** Where scalac and annotation processors write. It is emptied first. */
  staging: string;
  /** The module's other products: a folder or a jar. */
  earlier: string;
  classpath: string[];
  /** The outputs of the modules that are built before it, whose code may run at compile time. */
  upstreamOutputs: string[];
  /** Whether the module has a Scala version, though this wave may hold no Scala. */
  hasScala: boolean;
  scalac?: {
    jdk: Jdk;
    version: string;
    jars: string[];
    plugin: string;
    options: string[];
    sources: string[];
    reads: string[];
  };
  javac?: {
    jdk: Jdk;
    options: string[];
    sources: string[];
    classpath: string[];
    modulePath?: JavaModule[];
    sourcePath?: string[];
    /** The sources that it may find by itself, and compile too. */
    implicitSources: string[];
    processors: Operations['javac']['request']['processors'];
    resources: Record<string, string>;
    /** The folder that keeps the sources which processors have generated, for people to read. */
    generated: string;
    stamp: string;
  };
  lastRecordOf: (source: string) => Source | undefined;
  launch: Launch;
  /** How a file is named in reports. */
  pathOf: (file: string) => string;
  timed: <T>(phase: 'scalac' | 'javac' | 'analyse', work: () => T | Promise<T>) => Promise<T>;
}

export type CompileResult =
  | {
      ok: true;
      compiled: { source: Omit<Source, 'hash'>; made: Made[] }[];
      /** What each compiler that ran said about no source. */
      notes: Partial<Record<Language, Diagnostic[]>>;
      observations: Observation[];
    }
  | {
      ok: false;
      diagnostics: Diagnostic[];
      syntaxError: boolean;
      observations: Observation[];
      /** By source, for those that a compiler has typed. */
      declarations: Map<string, Declaration[]>;
    };
