import { SpelterError } from '../model/errors';
import type { Environment } from '../model/project';
import { isScalaBefore } from './coordinates';
import { installedJdks, type Jdk } from './jdk';

/** With one of these, scalac reads other classes than those of the JDK that it runs on. */
const OTHER_PLATFORM = /^--?(release|java-output-version|javabootclasspath)\b/;

/** The JDK that scalac runs on, and compiles against: `wanted` if this version of Scala can, else the nearest installed. */
export function jdkForScala(scala: string, options: string[], wanted: Jdk, env: Environment): Jdk {
  const [oldest, newest] = [isScalaBefore(scala, '3.8.0') ? 8 : 17, newestJdkOf(scala)];
  const fits = ({ major }: Jdk) => oldest <= major && major <= newest;
  if (fits(wanted)) return wanted;
  const installed = installedJdks(env).filter(fits);
  const nearest = wanted.major < oldest ? installed.at(-1) : installed[0];
  if (nearest) return nearest;
  if (wanted.major > newest && options.some((option) => OTHER_PLATFORM.test(option))) return wanted;
  const needed = wanted.major < oldest ? `${oldest} or later` : `${newest} or earlier`;
  throw new SpelterError(
    `Scala ${scala} does not run on JDK ${wanted.major}, and no JDK ${needed} was found. ` +
      'Install one and set JAVA_HOME to it, or choose another version of Scala.',
  );
}

/** From JDK 21 on, class files may have parameters without names, which earlier versions of scalac fail to read. */
function newestJdkOf(scala: string): number {
  const fixedIn = scala.startsWith('2.12.') ? '2.12.18' : scala.startsWith('2.13.') ? '2.13.11' : '3.3.1';
  return isScalaBefore(scala, fixedIn) ? 20 : Infinity;
}
