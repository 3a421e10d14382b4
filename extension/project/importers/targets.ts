import { closure } from '../../model/collections';
import type { ToolAnswer } from './importer';

/** A set of sources that a tool describes by its folders. */
export interface Target {
  id: string;
  name: string;
  folder: string;
  sources: string[];
  generated: { folder: string; isDeclared: boolean }[];
  resources: string[];
  classpath: string[];
  runtimeClasspath?: string[];
  outputs: string[];
  dependsOn: string[];
  unexported?: string[];
  scala?: string;
  scalacOptions: string[];
  javacOptions: string[];
  javaHome?: string;
}

export function answerOf(found: { targets: Target[]; folders?: string[]; warnings: string[] }): ToolAnswer {
  const byId = new Map(found.targets.map((target) => [target.id, target]));
  const destinationOf = (id: string) => byId.get(id)?.outputs[0] ?? `/${encodeURIComponent(id)}`;
  const exported = (id: string) =>
    byId.get(id)?.dependsOn.filter((other) => !byId.get(id)?.unexported?.includes(other));
  const calls = found.targets.map((target) => ({
    ...target,
    sources: target.sources.map((folder) => ({ folder })),
    resources: target.resources.map((folder) => ({ folder })),
    classpath: [
      ...[...closure(target.dependsOn, (id) => exported(id) ?? [])].filter((id) => byId.has(id)).map(destinationOf),
      ...target.classpath,
    ],
    destination: destinationOf(target.id),
    aliases: target.outputs.slice(1),
  }));
  return { calls, steps: [], buildFolders: [], folders: found.folders ?? [], inputs: [], warnings: found.warnings };
}
