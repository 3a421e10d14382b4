export const MANIFEST = 'META-INF/MANIFEST.MF';

/** Whether a name stays inside the folder that it is unpacked to, on every system. */
export function isSafeName(name: string): boolean {
  const parts = name.replace(/\/$/, '').split(/[/\\]/);
  return !/^[a-z]:/i.test(name) && parts.every((part) => part !== '' && part !== '.' && part !== '..');
}

export function isFolder(name: string): boolean {
  return name.endsWith('/');
}

/** The entries for the folders that files lie in. Class loaders need them to find a package as a resource. */
export function foldersOf(names: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const name of names) {
    if (isFolder(name)) continue;
    for (let end = name.lastIndexOf('/'); end > 0; end = name.lastIndexOf('/', end - 1)) {
      const folder = name.slice(0, end + 1);
      if (folders.has(folder)) break;
      folders.add(folder);
    }
  }
  return folders;
}

/** By name, but for the manifest, which a reader that streams the jar finds only at the front. */
export function inJarOrder<T>(entries: Iterable<[string, T]>): [string, T][] {
  const key = (name: string) => (name === 'META-INF/' || name === MANIFEST ? `\0${name}` : name);
  return [...entries].sort(([a], [b]) => (key(a) < key(b) ? -1 : 1));
}
