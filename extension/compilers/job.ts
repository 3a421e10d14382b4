import type { Language } from '../model/api';
import type { Diagnostic } from '../model/diagnostic';
import type { JavaModule } from '../model/project';
import type { Source } from '../model/source';
import type { Made } from './facts/class-files';
import type { Jdk } from './jdk';
import type { Processors } from './protocol';
import type { Launch } from './workers';

/** One wave, as the compilers need it. Files are absolute. */
export interface CompileJob {
  root: string;
  /** Where scalac and annotation processors write. It is emptied first. */
  staging: string;
  /** The module's other products: a folder or a jar. */
  earlier: string;
  classpath: string[];
  /** Whether the module has a Scala version, though this wave may hold no Scala. */
  hasScala: boolean;
  scalac?: { jdk: Jdk; version: string; jars: string[]; options: string[]; sources: string[]; reads: string[] };
  javac?: {
    jdk: Jdk;
    options: string[];
    sources: string[];
    classpath: string[];
    modulePath?: JavaModule[];
    sourcePath?: string[];
    /** The sources that it may find by itself, and compile too. */
    implicitSources: string[];
    processors: Processors;
    resources: Record<string, string>;
    /** The folder that keeps the sources which processors have generated, for people to read. */
    generated: string;
    stamp: string;
  };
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
      /** The annotations that aggregating processors asked for, or `*` if one looked at every source. */
      watched: string[];
      /** The resources that processors asked for, found or not. */
      processedResources: string[];
      /** Whether compile-time code may have read what is in no key. */
      readOutside: boolean;
    }
  | { ok: false; diagnostics: Diagnostic[]; syntaxError: boolean };
