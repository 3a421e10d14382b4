// Gradle's file collections as file sets.
import type { FileSet } from '../../../model/project';
import { isFolder } from '../../folders';
import type { Input } from '../../imports/inputs';
import { fileInput, treeInput } from '../picked-files';
import type { Root } from './answer';

const BY_LANGUAGE = /^\*\*\/\*\.(java|scala)$/;

/** A set that holds at least the root's files. Unless `isExact`, it may hold more. */
export function setOf(root: Root): { set: FileSet; isExact: boolean } {
  if ('file' in root) return { set: { folder: root.file }, isExact: true };
  const lists = root.patterns.map(({ includes }) => includes).filter((includes) => includes.length > 0);
  const excludes = root.patterns.flatMap((patterns) => patterns.excludes).flatMap(withContents);
  // A closure may include what no pattern does.
  const hasClosures = root.patterns.some((patterns) => patterns.hasClosures);
  const includes = root.patterns.find(({ includes, hasClosures }) => includes.length > 0 && !hasClosures)?.includes;
  return { set: { folder: root.folder, includes, excludes }, isExact: !hasClosures && lists.length <= 1 };
}

/** The same for a compiler's root, without the patterns that only say which language it takes. */
export function sourceSetOf(root: Root): { set: FileSet; isExact: boolean } {
  if ('file' in root) return setOf(root);
  const isByLanguage = (includes: string[]) => includes.every((pattern) => BY_LANGUAGE.test(pattern));
  const patterns = root.patterns.map((each) => (isByLanguage(each.includes) ? { ...each, includes: [] } : each));
  return setOf({ ...root, patterns });
}

export function inputOf(root: Root): Input {
  return 'file' in root && !isFolder(root.file) ? fileInput(root.file) : treeInput(setOf(root).set);
}

/** Gradle doesn't enter a folder that an exclude matches. */
function withContents(pattern: string): string[] {
  return /(\*\*|[\\/])$/.test(pattern) ? [pattern] : [pattern, `${pattern}/**`];
}
