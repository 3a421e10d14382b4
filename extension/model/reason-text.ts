import { classNameOf } from './class-names';
import type { ChangeReason, EditReason, JointReason, Reason, SetupChange } from './reason';
import { code, count, fileNameOf, listOf, mention, shortNameOf } from './wording';

/** What the kinds of reason have in common, for a view that has only a few marks to tell them by. */
export type ReasonFamily = 'edit' | 'use' | 'inheritance' | 'lookup' | 'compile-time' | 'joint';

const KINDS: Record<Reason['kind'], [label: string, family: ReasonFamily]> = {
  'first-build': ['first build', 'edit'],
  added: ['new', 'edit'],
  edited: ['edited', 'edit'],
  regenerated: ['generated again', 'edit'],
  'rebuild-requested': ['rebuild', 'edit'],
  'project-moved': ['project moved', 'edit'],
  'differs-from-cache': ['differs from the cache', 'edit'],
  'state-unreadable': ['saved state lost', 'edit'],
  'setup-changed': ['set-up changed', 'edit'],
  'product-changed': ['output disturbed', 'edit'],
  'processed-resource-changed': ['resource changed', 'edit'],
  'read-changed-input': ['input of compile-time code changed', 'edit'],
  'uses-changed-name': ['uses a changed name', 'use'],
  inherits: ['extends a changed class', 'inheritance'],
  'header-changed': ['uses a redeclared class', 'use'],
  'class-removed': ['uses a removed class', 'use'],
  'uses-changed-type': ['uses a changed type', 'use'],
  'matches-changed-cases': ['matches on changed cases', 'use'],
  'sees-changed-implicit': ['sees a changed implicit', 'lookup'],
  shadowed: ['a name may mean something else', 'lookup'],
  'package-removed': ['imports a removed package', 'lookup'],
  'links-changed-member': ['calls a changed member', 'use'],
  'module-descriptor-changed': ['module-info changed', 'lookup'],
  'library-beneath-changed': ['its library rests on a changed one', 'lookup'],
  'ran-changed-code': ['ran changed code', 'compile-time'],
  'inspected-changed-class': ['inspected a changed class', 'compile-time'],
  'copied-changed-body': ['holds a copy of changed code', 'compile-time'],
  'refers-to-changed-class': ['refers to a changed class', 'use'],
  'defined-twice': ['defined twice', 'joint'],
  'inference-cycle': ['cycle of inferred types', 'joint'],
  'processor-input': ['input of a processor', 'joint'],
  'generated-class-in-scala': ['generates a class for Scala', 'joint'],
  'macro-in-same-module': ['macro and caller in one module', 'joint'],
  'read-as-source': ['needed as source', 'joint'],
  'needs-source': ['needs another source', 'joint'],
  'implicitly-compiled': ['found on the source path', 'joint'],
  'needs-implicit-source': ['needs a source from the source path', 'joint'],
  'second-opinion': ['second opinion', 'joint'],
  unsettled: ['waves did not settle', 'joint'],
  unrecorded: ['reason not recorded', 'joint'],
  'transitive-step': ['transitiveStep reached', 'joint'],
  'recompile-all-fraction': ['recompileAllFraction passed', 'joint'],
};

/** A few words for a kind of reason, fit for a heading or a legend. */
export function labelOfReason(kind: Reason['kind']): string {
  return KINDS[kind][0];
}

export function familyOfReason(kind: Reason['kind']): ReasonFamily {
  return KINDS[kind][1];
}

export function isEditReason(reason: Reason): reason is EditReason {
  return familyOfReason(reason.kind) === 'edit';
}

export function isChangeReason(reason: Reason): reason is ChangeReason {
  return 'origin' in reason;
}

/** The line that a reason points at, or 0. */
export function lineOfReason(reason: Reason): number {
  return 'line' in reason ? (reason.line ?? 0) : 0;
}

/**
 * The rest of a sentence whose subject is the source, such as ``uses `Money.plus`, which changed``.
 * It has no full stop and no line number.
 */
export function describeReason(reason: Reason): string {
  if (isEditReason(reason)) return describeEdit(reason);
  return isChangeReason(reason) ? describeChange(reason) : describeJoint(reason);
}

/** A clause, such as `Scala changed from 2.13.17 to 2.13.18`. */
export function describeSetupChange({ what, before, after }: SetupChange): string {
  const subject = SETUP[what];
  if (what === 'strays') return `${subject} changed`;
  if (['facts', 'scala', 'jdk', 'working-folder', 'output', 'strategy'].includes(what)) {
    return `${subject} changed from ${valueOf(before)} to ${valueOf(after)}`;
  }
  const gained = wordsOnlyIn(after, before);
  const lost = wordsOnlyIn(before, after);
  if (gained === '' && lost === '') return `${subject} changed`;
  if (gained !== '' && lost !== '') return `${subject} changed from ${code(lost)} to ${code(gained)}`;
  return gained === '' ? `${subject} lost ${code(lost)}` : `${subject} gained ${code(gained)}`;
}

/** A clause after `lead`, such as `` `Query.g4` changed ``. Nothing if no file is to blame. */
export function describeGeneratorInputs(changed: string[], lead: string): string {
  return changed.length === 0 ? '' : `${lead}${listOf(changed.map((file) => code(fileNameOf(file))))} changed`;
}

const SETUP: Record<SetupChange['what'], string> = {
  facts: "the version of Spelter's analysis",
  scala: 'the Scala version',
  'jvm-options': "the options of the compilers' JVM",
  strays: 'the class files in the outputs that no source made',
  jdk: 'the JDK',
  'scalac-options': 'the scalac options',
  'javac-options': 'the javac options',
  plugins: 'the compiler plugins',
  processors: 'the annotation processors',
  'chained-jars': "the jars in a manifest's Class-Path",
  'module-path': 'the module path',
  'source-path': 'the source path',
  'working-folder': 'the working folder',
  output: 'the output',
  strategy: 'the strategy',
};

const IMPLICIT_ROUTES = {
  import: 'through an import',
  'self-type': 'through its self type',
  package: 'from its package',
  'implicit-scope': 'through a type that it uses',
};

const CACHE_DIFFERENCES = {
  absent: 'is not in the nearest entry of the cache',
  text: 'has another text in the nearest entry of the cache',
  folder: "has another checkout's folder in its output in the nearest entry of the cache",
};

const COARSE_RULES = {
  'class-level': 'the class-level strategy takes every source that does',
  'java-user': 'the name-hashing strategy takes every Java source that does',
  implicit: 'the name-hashing strategy takes every such source when an implicit changes',
  macro: 'every such source is taken because the class has a macro',
};

function describeEdit(reason: EditReason): string {
  switch (reason.kind) {
    case 'first-build':
      return 'had never been built';
    case 'added':
      return 'is new';
    case 'edited':
      return 'was edited';
    case 'regenerated':
      return `was generated again by ${code(reason.by)}${describeGeneratorInputs(reason.changed, ', as ')}`;
    case 'rebuild-requested':
      return 'is part of a rebuild that was asked for';
    case 'project-moved':
      return 'had the former folder of the project written into its output, by a macro or a processor';
    case 'differs-from-cache':
      return CACHE_DIFFERENCES[reason.how];
    case 'state-unreadable':
      return `had to start afresh, as the saved state could not be read (${reason.detail})`;
    case 'setup-changed':
      return `is compiled differently now: ${listOf(reason.changes.map(describeSetupChange))}`;
    case 'product-changed':
      return `had its output ${code(reason.product)} ${reason.missing ? 'deleted' : 'altered'} by something else`;
    case 'processed-resource-changed':
      return `${helpOf(reason.by)}, which looks for the resource ${code(reason.resource)}, which changed`;
    case 'read-changed-input':
      return `${helpOf(reason.by)}, which reads ${reason.name === '*' ? 'the environment' : `the ${reason.what} ${code(reason.name)}`}, which changed`;
  }
}

function describeChange(reason: ChangeReason): string {
  const owner = code(shortNameOf(reason.className));
  const names = 'names' in reason ? listOf(reason.names.map((name) => mention(reason.className, name))) : '';
  const subclass = 'via' in reason && reason.via !== undefined ? code(shortNameOf(reason.via)) : undefined;
  const through = subclass === undefined ? '' : ` through ${subclass}`;
  switch (reason.kind) {
    case 'uses-changed-name':
      return `uses ${names}${through}, which changed`;
    case 'inherits':
      return `extends ${owner}${through}, ${names === '' ? 'which' : `and ${names}`} changed`;
    case 'header-changed':
      return `uses ${subclass === undefined ? owner : `${subclass}, a subclass of ${owner}`}, whose declaration changed`;
    case 'class-removed':
      return `uses ${owner}, which is gone`;
    case 'uses-changed-type':
      return `uses ${mention(reason.via, reason.name)}, whose type involves ${owner}, which changed`;
    case 'matches-changed-cases':
      return `takes ${owner} apart in a match or a switch, and ${names === '' ? 'its cases' : names} changed`;
    case 'sees-changed-implicit':
      return `can see the implicit ${names === '' ? `members of ${owner}` : names} ${IMPLICIT_ROUTES[reason.through]}, which changed`;
    case 'shadowed':
      return `uses the name ${code(reason.name)}, which may mean something else since it came to or left ${packageOf(reason.packageName)}`;
    case 'package-removed':
      return `imports from ${packageOf(reason.packageName)}, which is gone`;
    case 'links-changed-member':
      return `was compiled into code that calls ${names}, which changed`;
    case 'module-descriptor-changed':
      return `depends on what ${code('module-info')} allows, which changed`;
    case 'library-beneath-changed':
      return `uses ${owner}, whose library rests on ${code(fileNameOf(reason.origin.path))}, which changed`;
    case 'ran-changed-code':
      return reason.className === reason.origin.path
        ? `${helpOf(reason.by)}, which uses the library ${code(fileNameOf(reason.className))}, which changed`
        : `${helpOf(reason.by)}, which runs ${methodOf(reason)}, whose code changed`;
    case 'inspected-changed-class':
      return `${helpOf(reason.by)}, which looks at ${owner}, which changed`;
    case 'copied-changed-body':
      return `may hold an inlined copy of ${methodOf(reason)}, whose code changed`;
    case 'refers-to-changed-class':
      return `refers to ${owner}, which changed, and ${COARSE_RULES[reason.because]}`;
  }
}

function describeJoint(reason: JointReason): string {
  const other = 'with' in reason ? code(fileNameOf(reason.with)) : '';
  switch (reason.kind) {
    case 'defined-twice':
      return `defines ${code(reason.name)}, as ${other} does, and the compiler must see both to say so`;
    case 'inference-cycle':
      return `may form a cycle of inferred types with ${other}, through ${code(reason.name)}`;
    case 'processor-input':
      return `is read by an annotation processor that combines it with ${other}`;
    case 'generated-class-in-scala':
      return `is compiled with ${other}, as Scala code needs the generated class ${code(shortNameOf(reason.className))}`;
    case 'macro-in-same-module':
      return `is compiled with ${other}, as one calls a Scala 2 macro of the other`;
    case 'read-as-source':
      return `is compiled with ${other}, for which ${memberOf(reason.by)} reads more of ${code(shortNameOf(reason.className))} than its class file says`;
    case 'needs-source':
      return `is compiled again with ${other}, as ${memberOf(reason.by)} reads more of ${code(shortNameOf(reason.className))} than its class file says`;
    case 'implicitly-compiled':
      return `is excluded, but javac found it on the source path while it compiled ${other}`;
    case 'needs-implicit-source':
      return `needs ${other}, which is excluded, and so is compiled only along with the sources that need it`;
    case 'second-opinion':
      return reason.suspicion === 'stale'
        ? `was taken in to rule out its old class files as the cause of the errors in ${other}`
        : `was taken in, in case the errors in ${other} come from reading its class files in place of its source`;
    case 'unsettled':
      return `was taken in with all that the build had compiled, as changes were still spreading after ${count(reason.waves, 'wave')}`;
    case 'unrecorded':
      return 'was compiled by Zinc, for a reason that its analysis does not show';
    case 'transitive-step':
      return `depends on ${other}, and ${code('transitiveStep')} takes every dependent after ${count(reason.step, 'wave')}`;
    case 'recompile-all-fraction':
      return `was taken in with the rest of its module, as over ${Math.round(reason.fraction * 100)}% of it was stale (${code('recompileAllFraction')})`;
  }
}

function helpOf(by: string | undefined): string {
  return `is compiled with the help of ${by === undefined ? 'an annotation processor' : memberOf(by)}`;
}

function methodOf({ className, method }: { className: string; method?: string }): string {
  if (method === undefined || method === '*') return code(shortNameOf(className));
  return method.includes('#') ? memberOf(method) : mention(className, method);
}

/** From `class#name`, or a class alone. */
function memberOf(member: string): string {
  if (member.includes(' ')) return member;
  if (member.startsWith('-')) return code(member);
  const [owner = '', name] = member.split(/#(.*)/s);
  const className = classNameOf(owner);
  return name === undefined || name === '*' ? code(shortNameOf(className)) : mention(className, name);
}

function packageOf(name: string): string {
  return name === '' ? 'the default package' : `package ${code(name)}`;
}

function valueOf(text: string): string {
  return text === '' ? 'none' : code(text);
}

function wordsOnlyIn(text: string, other: string): string {
  const known = new Set(other.split(/\s+/));
  return text
    .split(/\s+/)
    .filter((word) => word !== '' && !known.has(word))
    .join(' ');
}
