import fs from 'node:fs';
import path from 'node:path';
import type { Aspect, Language } from '../model/api';
import { classNameOf } from '../model/class-names';
import { closure, sortedSet } from '../model/collections';
import { inputOf, type Input, type Observation } from '../model/compile-time';
import type { CompileJob } from './job';
import type { Observed, ReportedObservation } from './protocol';
import { sourceStagingOf } from './staging';

/** `ownerOf` gives the source for which a file was compiled or generated. */
export function observationsOf(
  observed: Observed | undefined,
  language: Language,
  job: CompileJob,
  ownerOf: (file: string) => string,
  seenBy: (processor: string) => string[] = () => [],
): Observation[] {
  const conducts = new Map(observed?.processors.map(({ name, ...conduct }) => [name, conduct]));
  return (observed?.observations ?? []).map((reported): Observation => {
    const { by, line, isShared, isUnrepeatable } = reported;
    const conduct = isShared ? conducts.get(by) : undefined;
    const classes = new Map<string, Aspect[]>();
    for (const [spelling, aspects] of Object.entries(reported.classes)) {
      const className = classNameOf(spelling.replace(/^\./, ''));
      classes.set(className, [...(classes.get(className) ?? []), ...aspects]);
    }
    return {
      by: by.includes('#') ? `${classNameOf(by.slice(0, by.indexOf('#')))}.${by.slice(by.indexOf('#') + 1)}` : by,
      language,
      line,
      isShared,
      sources: conduct ? seenBy(by) : reported.inputs.map(ownerOf),
      classes,
      named: Object.entries(reported.named).flatMap(([file, names]) =>
        names
          .filter((name) => !name.startsWith('java.'))
          .map((name) => ({ name: classNameOf(name), source: file && ownerOf(file) })),
      ),
      inputs: inputsOf(reported, job),
      loadedFrom: observed?.loadedFrom ?? [],
      isUnrepeatable,
      ...(conduct && { conduct }),
    };
  });
}

function inputsOf(
  { ran, files, probed, folders, resources, variables, packages }: ReportedObservation,
  job: CompileJob,
): Input[] {
  const within = (folder: string, file: string) => file.startsWith(folder + path.sep) || file === folder;
  const scratch = [job.staging, sourceStagingOf(job.staging)];
  // Lombok looks at each source, and at the folders above it, on its way to their settings.
  const sources = probed.length > 0 ? [...(job.scalac?.sources ?? []), ...(job.javac?.sources ?? [])] : [];
  const places = closure(sources, (file) => [path.dirname(file)]);
  const holdsSource = (file: string) => places.has(file);
  const inputsAt = (kind: 'file' | 'folder') => (spelled: string) => {
    const file = path.resolve(spelled);
    if (scratch.some((folder) => within(folder, file))) return [];
    const entry = [job.earlier, ...job.classpath].find((folder) => within(folder, file));
    if (entry !== undefined && kind === 'file')
      return entry === file ? [] : inputOf('resource', path.relative(entry, file).replaceAll(path.sep, '/'));
    return inputOf(kind, job.pathOf(asSeenFrom(job.root, file)) || '.');
  };
  return sortedSet([
    ...ran.map((method) => inputOf('run', method)),
    ...packages.map((name) => inputOf('package', name)),
    ...resources.map((name) => inputOf('resource', name)),
    ...variables.map((name) => inputOf('variable', name)),
    ...[...files, ...probed.filter((file) => !holdsSource(path.resolve(file)))].flatMap(inputsAt('file')),
    ...folders.flatMap(inputsAt('folder')),
  ]);
}

/** A JVM resolves the links on the way to its working folder. */
function asSeenFrom(root: string, file: string): string {
  const real = fs.realpathSync(root);
  return file.startsWith(real + path.sep) ? root + file.slice(real.length) : file;
}
