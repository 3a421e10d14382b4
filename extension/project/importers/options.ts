// A build tool's options, less those that would have a compiler write into the tool's own folders.
import path from 'node:path';

const SCALAC_WITH_VALUE = /^-(d|classpath|cp|semanticdb-target|sourceroot|Ypickle-write|Yearly-tasty-output)$/;
/** SemanticDB is an index for editors, which an IDE adds to the build that it exports. */
const SCALAC_ALONE =
  /^-(Xplugin:.*semanticdb-scalac|Xplugin-require:semanticdb|P:semanticdb:|[XY]semanticdb$|Ypickle-java$|(semanticdb-target|sourceroot):)/;
const JAVAC_WITH_VALUE = /^(-d|-s|-h|-cp|-classpath|--class-path|-sourcepath|--source-path)$/;
const JAVAC_ALONE = /^-(J|Xplugin:semanticdb)/;

export function ownScalacOptions(options: string[]): string[] {
  return without(options, SCALAC_WITH_VALUE, SCALAC_ALONE);
}

/**
 * A processor that the build itself makes lies wherever Spelter puts it. So a processor path that holds one joins the
 * classpath, where javac looks for processors too.
 */
export function ownJavacOptions(
  given: string[],
  isBuiltHere: (entry: string) => boolean,
): { options: string[]; classpath: string[] } {
  const options = without(given, JAVAC_WITH_VALUE, JAVAC_ALONE);
  const at = options.findIndex((option) => option === '-processorpath' || option === '--processor-path');
  const processors = at < 0 ? [] : (options[at + 1] ?? '').split(path.delimiter);
  return processors.some(isBuiltHere)
    ? { options: options.toSpliced(at, 2), classpath: processors }
    : { options, classpath: [] };
}

function without(options: string[], withValue: RegExp, alone: RegExp): string[] {
  return options.filter(
    (option, at) =>
      option !== '' && !withValue.test(option) && !withValue.test(options[at - 1] ?? '') && !alone.test(option),
  );
}
