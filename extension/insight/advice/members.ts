// Members whose body is part of their signature, so that an edit to it compiles all their users.
import { hasMark, type NameHash } from '../../model/api';
import { lineOfReason } from '../../model/reason-text';
import { capitalised, code, count, mention } from '../../model/wording';
import { type Catalogue, catalogueOf, type Definition } from '../catalogue';
import { memoised, topOf } from '../collections';
import { declarationLine } from '../declaration';
import { type Impact, usersOfName } from '../impact';
import { mostUsedNames } from '../most-used';
import { priceOf } from '../times/prices';
import { canNarrow, declaredTypeFix, inferredTypeOf } from './declared-type';
import { type Evidence, type Finding, MIN_USERS, occasionsOf } from './finding';

type Habit = 'constant' | 'inline-body' | 'inferred-type';

/** A quick count picks this many, and the real rules price them. */
const CANDIDATES = 60;
const FORWARDER_LINES = 6;
const NOT_INLINE = /^\s*(type|val|var)\b/;

export function findCostlyMembers(evidence: Evidence): Finding[] {
  const { analysis, churn } = evidence;
  const candidates = mostUsedNames(catalogueOf(analysis)).flatMap(({ definition, name, users }) => {
    if (users < MIN_USERS) return [];
    const member = definition.api.names.find((each) => each.name === name && habitOf(each, definition, evidence));
    const habit = member && habitOf(member, definition, evidence);
    const commits = churn?.counts.get(definition.entry.source.path) ?? 0.5;
    return member && habit ? [{ definition, member, habit, weight: users * commits }] : [];
  });
  return topOf(
    candidates,
    CANDIDATES,
    ({ weight }) => weight,
    ({ definition, member }) => `${definition.api.name}.${member.name}`,
  ).flatMap(({ definition, member, habit }) => findingOn(definition, member, habit, evidence) ?? []);
}

function habitOf(member: NameHash, { entry, api }: Definition, { analysis }: Evidence): Habit | undefined {
  if ((member.scope !== 'regular' && member.scope !== 'implicit') || hasMark(member, 'macro')) return undefined;
  if (hasMark(member, 'constant')) return 'constant';
  if (hasMark(member, 'inline')) return 'inline-body';
  const isInferred = api.language === 'scala' && entry.source.inferred.some(({ name }) => name === member.name);
  return isInferred && canNarrow(inferredTypeOf(member), catalogueOf(analysis)) ? 'inferred-type' : undefined;
}

function findingOn(definition: Definition, member: NameHash, habit: Habit, evidence: Evidence): Finding | undefined {
  const { api, entry } = definition;
  const [{ path }, { name }] = [entry.source, member];
  const users = usersOfName(evidence.analysis, definition, name);
  const lines = evidence.lines(path);
  // A type or a value may have the name of an inline method.
  const searched = habit === 'inline-body' ? lines.map((text) => (NOT_INLINE.test(text ?? '') ? '' : text)) : lines;
  const line = declarationLine(searched, api.name, name);
  if (users.length < MIN_USERS || line === 0) return undefined;
  const about = {
    kind: habit,
    key: `${api.name}#${name}`,
    path,
    line,
    subject: { className: api.name, name },
    sources: users.length,
    savedMs: priceOf(evidence.analysis, users),
    occasions: occasionsOf(path, evidence),
  };
  const [it, many] = [capitalised(mention(api.name, name)), count(users.length, 'source')];
  switch (habit) {
    case 'constant':
      if (users.some((user) => needsConstant(user, evidence))) return undefined;
      return {
        ...about,
        finding: `${it} is a constant, so its value is copied into ${many}.`,
        cure:
          api.language === 'java'
            ? `Assign it in a ${code('static')} block, unless an annotation or a ${code('case')} needs a constant.`
            : `Make it a plain ${code('val')} with a declared type, unless an annotation needs a constant.`,
        per: 'per edit of its value',
      };
    case 'inline-body':
      if (onlyForwards(name, definitionAt(lines, line), evidence)) return undefined;
      return {
        ...about,
        finding: `${it} is inline, so its body is copied into ${many}.`,
        // A pickled quote holds the length of each line of its source, so nearly any edit there changes the macro.
        cure: lines.some((text) => text?.includes("'{"))
          ? 'Move what need not be inline into an ordinary method, in a source without macros, and call that from it.'
          : 'Move what need not be inline into an ordinary method, and call that from it.',
        per: 'per edit of what was moved',
      };
    case 'inferred-type': {
      // Another class of the source may be the one whose member of that name is inferred.
      if (!entry.source.inferred.some((each) => each.name === name && each.line === line)) return undefined;
      const known = declaredTypeFix(definition, member, lines, line);
      return {
        ...about,
        finding: `${it} has no declared type, so its signature follows its body, and ${many} follow that.`,
        cure: `Declare its type${known ? `, which is ${code(known.type)}` : ''}.`,
        per: 'per edit that narrows its body’s type',
        ...(known && { fix: known.fix }),
      };
    }
  }
}

function needsConstant({ path, reason }: Impact['sources'][number], { lines }: Evidence): boolean {
  const text = lines(path)[lineOfReason(reason) - 1] ?? '';
  return /@\w+\s*\(/.test(text) || (path.endsWith('.java') && /^\s*case\b/.test(text));
}

/** By indentation, which is near enough to judge a body's size by. */
function definitionAt(lines: readonly (string | undefined)[], line: number): string[] {
  const depthOf = (text = '') => (/^\s*([)}]|$)/.test(text) ? Infinity : text.search(/\S/));
  const end = lines.findIndex((text, index) => index >= line && depthOf(text) <= depthOf(lines[line - 1]));
  return lines.slice(line - 1, end < 0 ? undefined : end).flatMap((text) => (text?.trim() ? text : []));
}

/** A short call of a macro, or of another inline method, has nothing to move. */
function onlyForwards(name: string, definition: string[], { analysis }: Evidence): boolean {
  const text = definition.join(' ');
  const isInline = (word: string) => word !== name && inlineNamesIn(catalogueOf(analysis)).has(word);
  return (
    /\$\s*\{/.test(text) ||
    (definition.length <= FORWARDER_LINES && (text.match(/(?<=\.|= *)\w+/g) ?? []).some(isInline))
  );
}

const inlineNamesIn = memoised(
  (catalogue: Catalogue) =>
    new Set(
      catalogue.entries.flatMap(({ source }) =>
        source.classes.flatMap(({ names }) =>
          names.flatMap((member) => (hasMark(member, 'inline') ? member.name : [])),
        ),
      ),
    ),
);
