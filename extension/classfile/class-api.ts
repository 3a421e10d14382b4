import { CASES, CONSTRUCTOR, FIELDS, HEADER, LAYOUT, type ClassApi, type Language, type NameMark } from '../model/api';
import { classNameOf, qualify, simpleNameOf } from '../model/class-names';
import type { ClassFile, Member } from './class-file';
import { methodDeclaration, methodModifiers } from './declarations';
import { ACC } from './flags';
import { methodTypeOf } from './signatures';
import { hashNames, type Definition } from './name-table';
import { summarize, type ClassSummary, type MemberSummary } from './summary';

const LAMBDA = /\$anonfun\$|^\$deserializeLambda\$$/;
const DEPRECATION = /\/\*\* @deprecated \*\/ |@java\.lang\.Deprecated(\(.*?\))? /g;
const ANNOTATION =
  /^(\/\*\* @deprecated \*\/|@[\w.$]+(\((?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|[^"'])*?\))?( \/\*.*?\*\/)*) (?=[@a-z])/;

/**
 * The API that class files give: all of it for a Java class, and for a Scala class the part that Java and the JVM see,
 * to which `more` adds the rest. `files` are those of one class and its companion. A local class has no API.
 */
export function apiOfClassFiles(files: ClassFile[], language: Language, more: Definition[] = []): ClassApi | undefined {
  const read = files
    .map((file) => ({ file, summary: summarize(file) }))
    .filter(({ summary }) => summary.nesting !== 'local');
  const first = read[0]?.summary;
  if (!first) return undefined;
  const name = classNameOf(first.name);
  const packageName = first.name.slice(0, Math.max(0, first.name.lastIndexOf('/'))).replaceAll('/', '.');
  const parentsOf = (ofObject: boolean) =>
    read
      .filter(({ summary }) => isObject(summary, language) === ofObject)
      .flatMap(({ summary }) => [summary.superName ?? [], summary.interfaces].flat())
      .filter((parent) => !parent.startsWith('java/'))
      .map(classNameOf);
  const definitions = read.flatMap(({ file, summary }) =>
    language === 'java' ? javaDefinitions(file, summary) : bytecodeDefinitions(file, summary),
  );
  const isTopLevel = first.nesting === 'top-level' && name === qualify(packageName, simpleNameOf(name));
  const holdsMembers = language === 'scala' && first.nesting === 'top-level' && simpleNameOf(name) === 'package';
  return {
    name,
    packageName,
    language,
    placement: holdsMembers ? 'package-members' : isTopLevel ? 'top-level' : 'nested',
    parents: parentsOf(false),
    objectParents: parentsOf(true),
    names: hashNames([...more, ...definitions]),
  };
}

/**
 * A declaration of scalac's without what varies from run to run: a forwarder takes parameter names from a Java source
 * and has none to take from a class file, and a type variable gets a `$` if its name happens to be in use.
 */
export function stableDeclaration(declaration: string): string {
  return declaration.replace(/(?<=[^\s,(]) [\w$]+(?=[,)])/g, '').replace(/(?<=[<,( ]\w+)\$(?=[,>) [])/g, '');
}

function javaDefinitions(file: ClassFile, summary: ClassSummary): Definition[] {
  const members = summary.members.filter((member) => !(member.flags & ACC.SYNTHETIC) && member.name !== '<clinit>');
  const whole = [summary.declaration, ...members.map(({ declaration }) => declaration)].join('; ');
  const constants = members.filter(({ kind, flags }) => kind === 'field' && flags & ACC.ENUM).map(({ name }) => name);
  const privates = members.filter(({ flags }) => flags & ACC.PRIVATE).map(({ declaration }) => declaration);
  const special = (name: string, scope: Definition['scope'], signature: string, canonical?: string): Definition => ({
    name,
    scope,
    isStatic: false,
    signature,
    canonical,
  });
  return [
    headerOf(file, summary),
    // To Scala, the elements of an annotation are the parameters of its constructor.
    ...(summary.flags & ACC.ANNOTATION ? [special(CONSTRUCTOR, 'regular', '', whole)] : []),
    special(LAYOUT, 'macro', privates.join('; '), whole),
    ...(summary.flags & ACC.ENUM ? [special(CASES, 'pattern', constants.join(', '))] : []),
    ...(summary.recordComponents.length > 0 ? [special(FIELDS, 'pattern', summary.recordComponents.join(', '))] : []),
    ...memberClassesOf(file),
    // A private field hides an inherited one. A private method or constructor takes no part in anyone else's lookup.
    ...members
      .filter(({ kind, flags }) => kind === 'field' || !(flags & ACC.PRIVATE))
      .map((member) => memberDefinition(member, file, summary, 'regular', false)),
  ];
}

function bytecodeDefinitions(file: ClassFile, summary: ClassSummary): Definition[] {
  const isStatic = isObject(summary, 'scala');
  return [
    { name: HEADER, scope: 'bytecode', isStatic, signature: summary.declaration },
    ...summary.members
      .filter(({ name, flags }) => !(flags & ACC.PRIVATE) && name !== '<clinit>' && !LAMBDA.test(name))
      .map((member) => memberDefinition(member, file, summary, 'bytecode', isStatic)),
  ];
}

function memberDefinition(
  member: MemberSummary,
  file: ClassFile,
  owner: ClassSummary,
  scope: Definition['scope'],
  inObject: boolean,
): Definition {
  const marks: NameMark[] = [];
  if (member.flags & ACC.PRIVATE) marks.push('private');
  if (member.constant) marks.push('constant');
  if (member.flags & ACC.ABSTRACT) marks.push('abstract');
  if (!inObject && bindsSubclasses(member, owner)) marks.push('binding');
  const isStatic = inObject || (member.flags & ACC.STATIC) !== 0;
  // A type variable's bound decides the descriptor, and is not part of the member's own declaration.
  const exact = (text: string) => `${scope === 'bytecode' ? stableDeclaration(text) : text} ${member.descriptor}`;
  const canonical = exact(member.declaration);
  const called = declarationForCallers(member, file);
  const forCallers = called === member.declaration ? canonical : exact(called);
  return {
    name: member.name,
    scope,
    isStatic,
    signature: member.declaration,
    canonical,
    forCallers,
    forJavaCallers: withoutInertAnnotations(forCallers),
    ...(member.kind === 'field' && { kind: 'field' }),
    ...(member.kind === 'method' &&
      !(member.flags & ACC.VARARGS) && { arity: methodTypeOf(member.descriptor)?.parameters.length }),
    marks,
  };
}

function declarationForCallers({ kind, name, descriptor, flags, declaration }: MemberSummary, file: ClassFile): string {
  const isMeant = (method: Member) => method.name === name && method.descriptor === descriptor;
  const method = kind === 'method' && flags & ACC.FINAL ? file.methods.find(isMeant) : undefined;
  return method ? methodDeclaration(file, method, (all) => methodModifiers(all & ~ACC.FINAL)).text : declaration;
}

/** Whoever bears an annotation must give each element that has no default. One that repeats it uses its container's `value`. */
function headerOf(file: ClassFile, { flags, declaration }: ClassSummary): Definition {
  const elements = flags & ACC.ANNOTATION ? file.methods.filter((method) => method.flags & ACC.ABSTRACT) : [];
  const required = elements.filter((method) => method.name === 'value' || !file.has('AnnotationDefault', method));
  const signature = [
    withoutInertAnnotations(declaration),
    ...required.map((method) => methodDeclaration(file, method).text),
  ].join('; ');
  const marks: NameMark[] = file.has('PermittedSubclasses') ? ['sealed'] : [];
  if (flags & ACC.ABSTRACT) marks.push('abstract-class');
  if (flags & ACC.ANNOTATION && declaration.includes('@java.lang.annotation.Inherited')) marks.push('inherited');
  const access =
    flags & ACC.PUBLIC ? 'public' : flags & ACC.PROTECTED ? 'protected' : flags & ACC.PRIVATE ? 'private' : '';
  const forCallers = signature.replace(DEPRECATION, '');
  return { name: HEADER, scope: 'regular', isStatic: false, signature, forCallers, marks, access };
}

/**
 * Whether the method can break or change a subclass that never names it. javac gives a public subclass a bridge to each public
 * method of a class that isn't public, and a Scala class runs the initialiser of each of its traits.
 */
function bindsSubclasses({ kind, name, flags, genericParameters }: MemberSummary, owner: ClassSummary): boolean {
  if (kind === 'field' || name === CONSTRUCTOR) return false;
  if (flags & ACC.STATIC) return name === '$init$';
  const needsBridge = (flags & ACC.PUBLIC) !== 0 && !(owner.flags & ACC.PUBLIC);
  return (flags & ACC.ABSTRACT) !== 0 || (owner.flags & ACC.INTERFACE) !== 0 || genericParameters || needsBridge;
}

/** A member class is a name of its owner too: subclasses inherit it, and it hides others. */
function memberClassesOf(file: ClassFile): Definition[] {
  return (file.attribute('InnerClasses') ?? [])
    .filter(({ outer, name }) => outer !== 0 && name !== 0 && file.pool.text(outer) === file.name)
    .map(({ name, flags }) => ({
      name: file.pool.utf8(name),
      scope: 'regular',
      isStatic: true,
      kind: 'type',
      signature: `${flags & ACC.PRIVATE ? 'private ' : ''}class ${file.pool.utf8(name)}`,
      marks: flags & ACC.PRIVATE ? ['private'] : [],
    }));
}

/** Compilers act on the annotations of the platform. Others on a class reach only processors, through its layout. */
function withoutInertAnnotations(declaration: string): string {
  const [annotation] = ANNOTATION.exec(declaration) ?? [];
  if (annotation === undefined) return declaration;
  const kept = /^(@java\.|@jdk\.|@scala\.|\/\*\*)/.test(annotation) ? annotation : '';
  return kept + withoutInertAnnotations(declaration.slice(annotation.length));
}

function isObject({ name }: ClassSummary, language: Language): boolean {
  return language === 'scala' && name.endsWith('$');
}
