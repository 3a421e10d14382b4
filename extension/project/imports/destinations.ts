// How a tool's calls relate through their class folders: who owns a path, and who shares one.
import path from 'node:path';
import { closure, groupBy } from '../../model/collections';
import type { FileSet } from '../../model/project';
import { matcherOf } from '../../store/file-set';
import { filesUnder } from '../../store/walk';
import { SOURCE_FILE } from '../folders';
import type { CompilerCall } from '../importers/importer';

/** A call's place among those with the same destination. */
export interface Share {
  /** The sets of later calls that compile some of its sources again, and whose classes replace its own. */
  except: FileSet[];
  /** The calls whose classes it finds in the destination, in search order. */
  sees: CompilerCall[];
  /** Its sources, as they are now. Listed only where a destination is shared. */
  files?: string[];
}

export class Destinations {
  private readonly byPath = new Map<string, CompilerCall[]>();
  private readonly shares = new Map<CompilerCall, Share>();

  constructor(readonly calls: CompilerCall[]) {
    for (const [destination, group] of groupBy(calls, (call) => call.destination)) {
      const laterFirst = group.toReversed();
      for (const alias of group.flatMap(({ aliases }) => aliases)) this.byPath.set(alias, laterFirst);
      this.byPath.set(destination, laterFirst);
      for (const [call, share] of sharesOf(group)) this.shares.set(call, share);
    }
  }

  get paths(): string[] {
    return [...this.byPath.keys()];
  }

  /** The calls whose classes a path stands for, in search order. */
  ownersOf(location: string): CompilerCall[] {
    return this.byPath.get(location) ?? [];
  }

  /** The innermost destination or alias that holds a path, a jar's entry too. */
  around(location: string): string | undefined {
    if (this.byPath.has(location)) return location;
    return path.dirname(location) === location ? undefined : this.around(path.dirname(location));
  }

  shareOf(call: CompilerCall): Share {
    return this.shares.get(call) ?? { except: [], sees: [] };
  }

  /** Of the calls with this call's destination, the one with the most sources. It gets the name and the resources. */
  chiefOf(call: CompilerCall): CompilerCall {
    const size = (each: CompilerCall) => (each.isOnDemand ? -1 : (this.shareOf(each).files?.length ?? 0));
    return this.ownersOf(call.destination).reduce((most, each) => (size(each) > size(most) ? each : most));
  }

  /** The call whose destination holds this call's, as that of a multi-release jar holds `META-INF/versions/11`. */
  hostOf(call: CompilerCall): CompilerCall | undefined {
    const outer = this.around(path.dirname(call.destination));
    const host = outer === undefined ? undefined : this.ownersOf(outer).find((each) => each.destination === outer);
    return host && this.chiefOf(host);
  }

  /** These calls, and all whose classes they are compiled against. */
  withUpstream(calls: CompilerCall[]): CompilerCall[] {
    const entriesOf = ({ destination, classpath, modulePath = [], javacOptions }: CompilerCall) => [
      ...[destination, ...classpath, ...modulePath],
      ...javacOptions.flatMap((option) => option.replace(/^[\w.]+=/, '').split(path.delimiter)),
    ];
    return [...closure(calls, (call) => entriesOf(call).flatMap((entry) => this.ownersOf(entry)))];
  }
}

export function sourcesIn(sets: FileSet[]): string[] {
  const files = sets.flatMap((set) => filesUnder(set.folder).filter(matcherOf(set)));
  return [...new Set(files.filter((file) => SOURCE_FILE.test(file)))];
}

/**
 * Most often a later call just adds classes, and sees those before it. But a library for Java 8 compiles everything
 * for Java 9, and then all but `module-info.java` again for 8. There only what is left of the first call is worth
 * compiling, after the second.
 */
function sharesOf(group: CompilerCall[]): Map<CompilerCall, Share> {
  if (group.length === 1) return new Map();
  const files = new Map(group.map((call) => [call, new Set(sourcesIn(call.sources))]));
  const filesOf = (call: CompilerCall) => files.get(call) ?? new Set<string>();
  const isReplacedBy = (earlier: CompilerCall, later: CompilerCall) =>
    filesOf(later).size > 0 &&
    [...filesOf(later)].every((file) => filesOf(earlier).has(file)) &&
    !mayMakeProcessorFor(earlier, later);
  return new Map(
    group.map((call, index) => {
      const replacing = group.slice(index + 1).filter((later) => isReplacedBy(call, later));
      const earlier = group.slice(0, index).filter((each) => !isReplacedBy(each, call));
      const share: Share = {
        except: replacing.flatMap(({ sources }) => sources),
        sees: [...earlier, ...replacing].toReversed(),
        files: [...filesOf(call)].filter((file) => !replacing.some((later) => filesOf(later).has(file))),
      };
      return [call, share];
    }),
  );
}

function mayMakeProcessorFor(earlier: CompilerCall, later: CompilerCall): boolean {
  return earlier.javacOptions.includes('-proc:none') && !later.javacOptions.includes('-proc:none');
}
