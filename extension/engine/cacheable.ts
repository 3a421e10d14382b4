import type { ModuleBuild } from './context';

/** With these, a compiler reads files that are in no key, or writes files that are in no pack. */
const OTHER_FILES =
  /^(@|-[sh]$|--?((module-)?source-?path|upgrade-module-path|system|(java)?extdirs|endorseddirs|rewrite|coverage-out|semanticdb-target)\b|-Xbootclasspath|-P:(semanticdb:targetroot|scoverage:dataDir))/;
const OTHER_FILES_OF_SCALAC = /^--?((java-?)?boot-?class-?path|Ymacro-classpath|Xpluginsdir)/;
/** In the setup, an argument file is just a `#` and a digest. */
const OTHER_FILES_OF_JVM = /(^| )(-J)?(#|-javaagent|-agent|-Xbootclasspath|--patch-module#|--upgrade-module-path)/;

/** Whether the key can stand for all that the compilers will read, as far as can be told before they run. */
export function isCacheable({ toolchain, scan }: ModuleBuild): boolean {
  const { javacOptions, scalacOptions, setup } = toolchain;
  return (
    scan.sources.size > 0 &&
    !OTHER_FILES_OF_JVM.test([setup['jvm-options'], ...javacOptions].join(' ')) &&
    !scalacOptions.some((option) => OTHER_FILES_OF_SCALAC.test(option)) &&
    ![...javacOptions, ...scalacOptions].some((option) => OTHER_FILES.test(option))
  );
}
