import fs from 'node:fs';
import path from 'node:path';
import { shortDigest } from '../classfile/digest';
import { CodeReachability, parseMethod } from '../invalidate/code-reachability';
import { HEADER, LAYOUT, viewOf, type NameHash, type Origin } from '../model/api';
import { classNameOf } from '../model/class-names';
import { parseInput, type Input } from '../model/compile-time';
import { variablesBeyondTheShell } from '../model/environment';
import { statOf } from '../store/stamps';
import type { ModuleBuild } from './context';
import { ProjectClasses } from './project-classes';

/** What the inputs of compile-time code are now. It lasts until a wave changes the module. */
export class InputHashes {
  readonly code: CodeReachability;
  private readonly index: ProjectClasses;

  constructor(private readonly build: ModuleBuild) {
    this.index = new ProjectClasses(build, build.toolchain.classpath);
    this.code = new CodeReachability(this.index);
  }

  hashOf(input: Input): string {
    const { context, toolchain } = this.build;
    const { kind, subject } = parseInput(input);
    switch (kind) {
      case 'run':
      case 'copy':
        return digestOf(this.code.fingerprintsOf(subject));
      case 'header':
      case 'interface':
      case 'type':
      case 'text':
        return this.ofClass(subject, kind);
      case 'package': {
        const classes = this.index.modules.flatMap(({ state }) => [...state.graph.classesIn(subject)]);
        return digestOf([...classes.map(({ name }) => name).sort(), toolchain.classpath.librariesDigest]);
      }
      case 'file':
        return (
          context.workspace.stamps.hashOf(this.fileOf(subject)) ?? (statOf(this.fileOf(subject)) ? 'folder' : 'absent')
        );
      case 'folder':
        return statOf(this.fileOf(subject))?.isDirectory()
          ? digestOf(fs.readdirSync(this.fileOf(subject)).sort())
          : 'absent';
      case 'resource':
        return digestOf([
          this.build.state.tables.table('resources').get(subject),
          ...toolchain.classpath.entries.flatMap((entry) => entry.hashOf(subject) ?? []),
        ]);
      case 'variable': {
        const all = variablesBeyondTheShell(context.launch.env);
        return digestOf(subject === '*' ? all.sort().flat() : [context.launch.env[subject]]);
      }
      case 'library':
        return toolchain.classpath.digestAsSeenOf(subject);
      case 'libraries':
        return toolchain.classpath.librariesDigest;
    }
  }

  /** Whether a file was saved after `since`, so that nothing says what the code found in it. */
  isUnsure(input: Input, since: number): boolean {
    const { kind, subject } = parseInput(input);
    const stats = kind === 'file' ? statOf(this.fileOf(subject)) : undefined;
    return stats !== undefined && stats.isFile() && stats.ctimeMs > since;
  }

  /** `library` stands for all the libraries. */
  originOf(input: Input, library?: Origin): Origin {
    const { kind, subject } = parseInput(input);
    if (kind === 'library' || kind === 'libraries') {
      const entry = this.build.toolchain.classpath.entries.find(({ id }) => id === subject);
      return (
        entry?.origin ??
        (kind === 'libraries' ? library : undefined) ?? { kind: 'library', path: subject || 'a library' }
      );
    }
    const className = kind === 'run' || kind === 'copy' ? classNameOf(parseMethod(subject).owner) : subject;
    return (
      this.index.definitionOf(className)?.origin ?? {
        kind: 'library',
        path: this.index.libraryOf(className) ?? className,
      }
    );
  }

  private ofClass(className: string, part: 'header' | 'interface' | 'type' | 'text'): string {
    const defined = this.index.definitionOf(className);
    if (!defined) return this.build.toolchain.classpath.entryOf(className)?.digest ?? 'absent';
    if (part === 'text') return defined.source.hash;
    const names = defined.api.names.filter(({ name }) => part !== 'header' || name === HEADER);
    const hashOf = (name: NameHash) => (part === 'interface' && name.name === LAYOUT ? viewOf(name, 'any') : name.hash);
    return digestOf([defined.api.annotations, ...names.map(hashOf)]);
  }

  private fileOf(stored: string): string {
    return path.resolve(this.build.context.project.root, stored);
  }
}

function digestOf(parts: (string | undefined)[]): string {
  return shortDigest(JSON.stringify(parts));
}
