import fs from 'node:fs';
import path from 'node:path';
import { installedJdks } from '../../extension/compilers/jdk';
import { condaPackage } from './conda';

/** The home of a JDK: that of `JDK8`, `JDK11` or `JDK25`, else an installed one, else conda-forge's, fetched once. */
export async function jdkHome(major: 8 | 11 | 25): Promise<string> {
  const known = process.env[`JDK${major}`] ?? installedJdks(process.env).find((jdk) => jdk.major === major)?.home;
  if (known !== undefined) return known;
  const prefix = await condaPackage(`openjdk=${major}`, `The tests need JDK ${major}. Set JDK${major} to its home`);
  const inner = path.join(prefix, 'lib', 'jvm');
  return fs.existsSync(inner) ? inner : prefix;
}
