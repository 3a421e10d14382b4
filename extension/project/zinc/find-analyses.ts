import path from 'node:path';
import { entriesOf } from '../folders';
import { portablePath } from '../paths';

/** Where each tool keeps a module's analysis. The groups are the module's folder, and a mark of its tests. */
const PLACES = [
  // sbt 2 has one `target` for the whole build.
  /^target\/out\/jvm\/[^/]+\/([^/]+)\/(test-)?zinc\/inc_compile[^/]*\.zip$/,
  // sbt-crossproject adds `.jvm`, and sbt-projectmatrix a folder such as `jvm-2.13`. Other platforms are passed over.
  /^(?:(?!\.jvm\/)(.*?)\/)??(?:\.jvm\/)?target\/(?:(?!js-|native-)[^/]+\/)*(test-)?zinc\/inc_compile[^/]*\.zip$/,
  /^(?:(.*)\/)?target\/analysis\/(test-)?compile$/,
  /^\.bloop\/([^/]+)\/[^/]+-analysis\.bin$/,
  /^out\/(?!mill-build\/)(?:(.*)\/)?compile\.dest\/zinc$/,
];
/** sbt's `project` holds the analysis of the build definition. The rest are large, and hold none. */
const SKIPPED = /^(project|src|node_modules|(test-)?classes|streams|bloop-.*|\.(?!(bloop|jvm)$).*)$/;
const DEPTH = 8;

/** The analysis files that sbt, scala-maven-plugin, Bloop or Mill have left under a folder. */
export function findAnalyses(root: string): string[] {
  const all = filesOf(root, DEPTH).sort();
  // Tools side by side describe the same sources, so only one of them is taken.
  const byPlace = PLACES.map((place) => all.filter((file) => place.test(portablePath(root, file))));
  return byPlace.find((files) => files.length > 0) ?? [];
}

export function moduleNameOf(root: string, file: string): string {
  const found = PLACES.map((place) => place.exec(portablePath(root, file))).find(Boolean);
  if (!found) return path.parse(file).name;
  const [, folder = root, test] = found;
  return `${folder === root ? path.basename(root) : folder.replaceAll('/', '-')}${test ? '-test' : ''}`;
}

function filesOf(folder: string, depth: number): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const inner = path.join(folder, entry.name);
    if (!entry.isDirectory()) return inner;
    return depth === 0 || SKIPPED.test(entry.name) ? [] : filesOf(inner, depth - 1);
  });
}
