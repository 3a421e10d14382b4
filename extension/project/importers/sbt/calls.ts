// From the values of sbt's tasks to compiler calls.
import path from 'node:path';
import type { Environment, FileSet } from '../../../model/project';
import { SOURCE_FILE } from '../../folders';
import type { Input } from '../../imports/inputs';
import { scalaVersionOn } from '../../jar-coordinates';
import { inOrder } from '../compile-order';
import type { CompilerCall } from '../importer';
import { narrowedTo, outside, type Picked, treeInput } from '../picked-files';
import { otherJdk } from '../tool-jdk';
import { problemOf } from '../tool-process';
import type { SbtFiles, SbtTarget } from './answer';

export interface Asked {
  env: Environment;
  started: number;
}

const ANY_FILE = /./;
const HIDDEN = '**/.*';

export function callsOf(target: SbtTarget, { env, started }: Asked): { calls: CompilerCall[]; inputs: Input[] } {
  const { name, isOnDemand, classes, classpath, problem } = target;
  const sources = sourcesOf(target, started);
  const resources = resourcesOf(target, started);
  const call: CompilerCall = {
    name,
    isOnDemand,
    folder: target.folder,
    sources: sources.sets,
    resources: resources.sets,
    processedResources: target.isProcessed ? classes : undefined,
    compiled: target.compiled,
    classpath,
    runtimeClasspath: target.runtimeClasspath,
    destination: classes,
    aliases: [target.jar],
    scala: target.autoScalaLibrary || scalaVersionOn(classpath) ? target.scalaVersion : undefined,
    scalacOptions: target.scalacOptions,
    javacOptions: target.javacOptions,
    javaHome: otherJdk(target.javaHome, env),
    test: target.test ?? undefined,
    problem: problem === null ? undefined : problemOf('sbt', problem.split(/\r?\n/)),
  };
  return {
    calls: inOrder(target.compileOrder, call),
    inputs: [...sources.inputs, ...resources.inputs, ...(target.wasCompiled ? sources.sets.map(treeInput) : [])],
  };
}

function sourcesOf({ sources, problem }: SbtTarget, started: number): Picked {
  const { sets, inputs } = setsOf(sources, SOURCE_FILE, problem === null, started);
  const loose = outside(sets, sources.files).filter((file) => SOURCE_FILE.test(file));
  return { sets: [...sets, ...loose.map((folder) => ({ folder }))], inputs };
}

/** sbt copies no hidden file, and puts one that lies in none of its folders at the top. */
function resourcesOf({ resources, problem }: SbtTarget, started: number): Picked {
  const { sets, inputs } = setsOf(resources, ANY_FILE, problem === null, started);
  const loose = outside(sets, resources.files);
  const withoutHidden = (set: FileSet) =>
    !resources.isPicked && resources.folders.includes(set.folder) ? { ...set, excludes: [HIDDEN] } : set;
  return {
    sets: [
      ...sets.map(withoutHidden),
      ...loose.map((file) => ({ folder: path.dirname(file), includes: [path.basename(file)] })),
    ],
    inputs,
  };
}

/** A generator may leave more in its folder than it hands to sbt. `isListed` is false where sbt failed before listing. */
function setsOf(
  { files, folders, managedFolders, isPicked }: SbtFiles,
  kind: RegExp,
  isListed: boolean,
  started: number,
): Picked {
  const whole = (list: string[]) => list.map((folder) => ({ folder }));
  const written =
    isPicked && isListed ? narrowedTo(files, whole(folders), kind, started) : { sets: whole(folders), inputs: [] };
  const generated = narrowedTo(
    files,
    whole(managedFolders.filter((folder) => !folders.includes(folder))),
    kind,
    started,
  );
  return { sets: [...written.sets, ...generated.sets], inputs: [...written.inputs, ...generated.inputs] };
}
