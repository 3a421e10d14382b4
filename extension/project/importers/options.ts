// A build tool's options, less those that would have a compiler write into the tool's own folders.
import path from 'node:path';
import { literally } from '../../model/patterns';
import { isWithin } from '../../store/walk';

const SCALAC_WITH_VALUE = /^-(d|classpath|cp|semanticdb-target|sourceroot|Ypickle-write|Yearly-tasty-output)$/;
/** SemanticDB is an index for editors, which an IDE adds to the build that it exports. */
const SCALAC_ALONE =
  /^-(Xplugin:.*semanticdb-scalac|Xplugin-require:semanticdb|P:semanticdb:|[XY]semanticdb$|Ypickle-java$|(semanticdb-target|sourceroot):)/;
const JAVAC_WITH_VALUE = /^(-d|-s|-cp|-classpath|--class-path|-sourcepath|--source-path)$/;
const JAVAC_ALONE = /^-Xplugin:semanticdb/;

export function ownScalacOptions(options: string[]): string[] {
  return without(options, SCALAC_WITH_VALUE, SCALAC_ALONE);
}

export function ownJavacOptions(options: string[]): string[] {
  return without(options, JAVAC_WITH_VALUE, JAVAC_ALONE);
}

/** Replaces each path that lies in one of `folders`, wherever it stands in an option: `-Xplugin:a:b`, `name=a:b`. */
export function withPathsReplaced(
  options: string[],
  folders: string[],
  replace: (entry: string) => string[],
): string[] {
  return options.map((option) => {
    const named = folders.filter((folder) => option.includes(folder)).sort((a, b) => b.length - a.length);
    if (named.length === 0) return option;
    const any = named.map(literally).join('|');
    return option.replace(new RegExp(`(?:${any})[^${path.delimiter},"\\s]*`, 'g'), (found) => {
      const entry = path.resolve(found);
      return named.some((folder) => isWithin(entry, folder)) ? replace(entry).join(path.delimiter) : found;
    });
  });
}

function without(options: string[], withValue: RegExp, alone: RegExp): string[] {
  return options.filter(
    (option, at) =>
      option !== '' && !withValue.test(option) && !withValue.test(options[at - 1] ?? '') && !alone.test(option),
  );
}
