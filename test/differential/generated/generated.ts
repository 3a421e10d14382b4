import { sameFiles, type Files } from '../../support/project-files';
import { oneIn, type Pick, type Subject } from '../subject';
import { EDITS, freeName, newType, type EditName } from './edits';
import { javaSource } from './java';
import { pathOf, type Language, type Program } from './program';
import { scalaSource, SHOW } from './scala';
import { Scope } from './scope';

const times = (count: number, ...names: EditName[]) => Array.from({ length: count }, () => names).flat();

/** What turns a few bare classes into a program. */
const GROWTH = [
  ...times(5, 'add a parent', 'add a member'),
  ...times(2, 'change an import', 'annotate a class', 'overload, override or hide a member'),
  ...times(6, 'derive a member from another'),
  ...times(24, 'add a use'),
];

/** Edits to what others use are the likeliest to go wrong, and so the likeliest to be made. */
const MENU = [
  ...(Object.keys(EDITS) as EditName[]),
  ...times(4, 'retype a member', 'change a modifier', 'add a use'),
  ...times(
    2,
    'add a member',
    'overload, override or hide a member',
    'retype a parameter',
    'change a constant or a body',
  ),
  ...times(1, 'add a parent', 'remove a member', 'derive a member from another'),
];

/** A random program of about six classes in up to three modules. */
export function generated(languages: Language[], scala?: string) {
  return (pick: Pick): Subject => {
    const program: Program = { scala, languages, modules: pick([1, 1, 2, 3]), types: [] };
    while (program.types.length < 6) program.types.push(newType(freeName(program, pick)!, program, pick));
    for (const name of GROWTH) EDITS[name](pick(program.types), program, pick);
    return subjectOf(program, filesOf(program));
  };
}

function subjectOf(program: Program, files: Files): Subject {
  return {
    files,
    edited(pick) {
      for (;;) {
        const next = structuredClone(program);
        const edit = pick(MENU);
        const type = pick(next.types);
        EDITS[edit](type, next, pick);
        // Usually the other sources are brought into line. Left as they were, they may or may not still compile.
        const alone = oneIn(pick, 4);
        const text = alone ? withOnly(type.name, files, filesOf(next)) : filesOf(next);
        if (!sameFiles(files, text)) return { subject: subjectOf(next, text), edit: `${edit}: ${type.name}` };
      }
    },
  };
}

function withOnly(name: string, before: Files, after: Files): Files {
  const isOwn = ([file]: string[]) => file.includes(`/${name}.`);
  return Object.fromEntries([
    ...Object.entries(before).filter((entry) => !isOwn(entry)),
    ...Object.entries(after).filter(isOwn),
  ]);
}

function filesOf(program: Program): Files {
  const { scala } = program;
  const modules = Array.from({ length: program.modules }, (_, index) => [
    `m${index}`,
    {
      sources: [`m${index}`],
      dependsOn: index > 0 ? [`m${index - 1}`] : [],
      javacOptions: ['-Xlint:deprecation,overloads,unchecked'],
      ...(scala && { scalacOptions: ['-deprecation'] }),
    },
  ]);
  const files: Files = { 'spelter.json': `${JSON.stringify({ scala, modules: Object.fromEntries(modules) })}\n` };
  if (scala) files['m0/Show.scala'] = SHOW;
  for (const type of program.types) {
    const lines = (type.language === 'java' ? javaSource : scalaSource)(new Scope(program, type));
    files[pathOf(type)] = `${'// A comment.\n'.repeat(type.padding)}${lines.join('\n')}\n`;
  }
  return files;
}
