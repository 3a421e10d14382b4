import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { installedOnce } from './installed-once';

/** The folder into which conda-forge's package has been installed, once. `cure` is for one who has no micromamba. */
export function condaPackage(spec: string, cure: string, flags: string[] = [], name = spec.replace('=', '-')) {
  return installedOnce(name, async (prefix) => {
    const args = ['create', '-y', '-q', '-p', prefix, '-c', 'conda-forge', ...flags, spec];
    await promisify(execFile)('micromamba', args).catch((cause) => {
      throw new Error(`${cure}, or install micromamba.`, { cause });
    });
  });
}
