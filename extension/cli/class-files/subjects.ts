import fs from 'node:fs';
import { JDK_PREFIX } from '../../inspect/containers';
import type { Shelf } from '../../inspect/shelf';
import { classpathFrom, type Surroundings } from '../../inspect/surroundings';
import type { EntryLocation } from '../../model/bytecode';
import { SpelterError } from '../../model/errors';
import type { Context } from '../context';

/** The files that an argument of `inspect` stands for. */
export async function placesOf(
  context: Context,
  shelf: Shelf,
  typed: string,
  around: () => Promise<Surroundings | undefined>,
): Promise<EntryLocation[]> {
  const location = typed.startsWith(JDK_PREFIX) ? typed : context.resolve(typed);
  const exists = fs.existsSync(location);
  if (exists && location.endsWith('.class')) return [shelf.placeOfFile(location)];
  if (exists || location === typed || location.endsWith('.jar')) {
    const container = shelf.container(location);
    return container.names().map((entry) => ({ container: location, entry }));
  }
  if (location.endsWith('.class')) throw new SpelterError(`${location} does not exist. Check the path.`);

  const classpath = classpathFrom(undefined, await around());
  for (const name of spellingsOf(typed)) {
    // A Scala object keeps its code in a class of its own.
    const places = [name, `${name}$`].flatMap((each) => shelf.find(each, classpath) ?? []);
    if (places.length > 0) return places;
  }
  throw new SpelterError(
    `${typed} is neither a file nor a class of the project or the JDK. ` +
      'Give a path, or a name with its package, and build the project first.',
  );
}

/** `a.B.C` may be `a/B/C`, `a/B$C` or `a$B$C`. */
function spellingsOf(name: string): string[] {
  const parts = name.split(/[./]/);
  return parts.map((_, nested) => {
    const top = parts.length - nested;
    return [parts.slice(0, top).join('/'), ...parts.slice(top)].join('$');
  });
}
