import { isGeneric, type Use } from './program';
import { outside, type Declared, type Resolved, type Scope } from './scope';
import { chainOf, lambdaMethodOf, literalOf, otherPackageOf } from './uses';

/** The default lets a search for an implicit compile whatever it finds, while the bytecode shows what that was. */
export const SHOW = `package base
class Show[A]
object Show { def find[A](implicit show: Show[A] = null): Show[A] = show }
`;

const BOUNDS = ['', ' <: CharSequence', ' <: Comparable[T]'];
const BUILT_IN = { int: 'Int', long: 'Long', Object: 'Any' };

/** Each member and each use takes one line, so that a failure can be shrunk by dropping lines. */
export function scalaSource(scope: Scope): string[] {
  const { self } = scope;
  const everything = isScala3(scope) ? '{*, given}' : '_';
  const other = otherPackageOf(scope);
  const inBody = ({ kind }: Declared) => kind === 'method' || kind === 'field' || (kind === 'case' && isEnum3(scope));
  const block = (header: string, lines: (string | undefined | false)[]) => [
    `${header} {`,
    ...lines.flatMap((line) => (line ? `  ${line}` : [])),
    '}',
  ];
  const members = (wanted: boolean) =>
    scope.declared.filter((member) => inBody(member) === wanted).map((member) => scalaMember(scope, member));
  const header = [`package ${self.pkg}`, ...(other ? [`import ${other}.${everything}`] : [])];

  if (self.kind === 'top') {
    if (isScala3(scope)) return [...header, ...members(false).map(String)];
    return [...header.slice(1), ...block(`package object ${self.pkg}`, members(false))];
  }
  const imported = importedBy(scope);
  const annotation = scope.find(self.annotation);
  const uses = self.uses.map((use, index) => scalaUse(scope, use, `use${index}`));
  return [
    ...header,
    ...(self.deprecated ? ['@deprecated("old", "1")'] : []),
    ...(annotation?.kind === 'annotation' ? [`@${annotation.name}`] : []),
    ...block(headerOf(scope), [...members(true), imported && `import ${imported.name}.${everything}`, ...uses]),
    ...(hasCompanion(scope) ? block(`object ${self.name}`, members(false)) : []),
  ];
}

export function scalaUse(scope: Scope, use: Use, id: string): string | undefined {
  const target = scope.find(use.target);
  if (!target || target.kind === 'annotation') return undefined;
  const type = typeText(scope, target);
  const detail = use.detail === undefined ? undefined : typeText(scope, outside(scope.resolve(use.detail)));
  const method = (body: string, ...parameters: (string | undefined)[]) => {
    const list = parameters.flatMap((parameter, index) => (parameter ? `${'ab'[index]}: ${parameter}` : []));
    return `private def ${id}(${list.join(', ')}): Any = ${body}`;
  };
  const selection = selectionOf(scope, use, 'a');
  if (use.kind === 'static' || use.kind === 'constant') return selection && method(selection, undefined, detail);
  if (use.kind === 'alias') return selection && method('a', selection);
  if (target.kind === 'top') return undefined;

  switch (use.kind) {
    case 'method':
    case 'field':
      return selection && method(selection, type, detail);
    case 'chain': {
      const calls = chainOf(scope, use)?.map((member) => callOf(member));
      return calls && method(`a.${calls.join('.')}`, type);
    }
    case 'implicit':
      return method(`base.Show.find[${type}]`);
    case 'new':
      return target.kind === 'class' ? method(`new ${type}`) : undefined;
    case 'subclass': {
      const isConcrete = !scope.of(target).members.some((member) => member.abstract);
      return isConcrete && ['class', 'interface'].includes(target.kind) ? method(`new ${type} {}`) : undefined;
    }
    case 'lambda': {
      const only = lambdaMethodOf(scope.of(target));
      return only && method(`{ val f: ${type} = (${only.param ? 'x' : ''}) => ???; f }`);
    }
    case 'convert': {
      if (!use.detail || typeof scope.resolve(use.detail) === 'string') return undefined;
      const overloads = `private def ${id}of(x: Any): Int = 0; private def ${id}of(x: ${detail}): Long = 1`;
      return `${overloads}; ${method(`${id}of(a)`, type)}`;
    }
    case 'match': {
      const { declared } = scope.of(target);
      if (target.kind === 'record' && target.language === 'scala') {
        const fields = declared.filter(({ kind }) => kind === 'field').map((_, index) => `x${index}`);
        return method(`a match { case ${target.name}(${fields.join(', ')}) => ${fields[0] ?? 0} }`, type);
      }
      // One case is left out, so that whether the match is exhaustive depends on another source.
      const cases = declared.filter(({ kind, name }) => kind === 'case' && name !== use.name).map(({ name }) => name);
      const arms = cases
        .sort()
        .map((name) => `case ${target.kind === 'sealed' ? '_: ' : ''}${target.name}.${name} => 1`);
      return arms.length > 0 ? method(`a match { ${arms.join('; ')} }`, type) : undefined;
    }
    default:
      return undefined;
  }
}

function selectionOf(scope: Scope, use: Use, receiver: string) {
  const member = scope.memberOf(use);
  if (!member) return undefined;
  const selected = callOf(member, use.detail && 'b');
  if (['method', 'field', 'extension'].includes(member.kind)) return `${receiver}.${selected}`;
  const isImported = receiver === 'a' && importedBy(scope) === member.owner;
  if (member.owner.kind === 'top') return receiver === 'a' ? selected : `${member.owner.pkg}.${selected}`;
  return isImported ? selected : `${member.owner.name}.${selected}`;
}

function callOf({ kind, name, owner }: Declared, argument = '') {
  const isAccessor = kind === 'field' && owner.kind === 'record' && owner.language === 'java';
  return isAccessor || ['method', 'static', 'extension'].includes(kind) ? `${name}(${argument})` : name;
}

function headerOf(scope: Scope) {
  const { self } = scope;
  const name = isGeneric(self) ? `${self.name}[T${BOUNDS[self.variant % BOUNDS.length]}]` : self.name;
  const parents = scope.parents
    .map((parent, index) => ` ${index ? 'with' : 'extends'} ${typeText(scope, parent)}`)
    .join('');
  const fields = scope.declared.filter(({ kind }) => kind === 'field');
  const parameters = fields.map((field) => `${field.name}: ${typeText(scope, field.type)}`).join(', ');
  switch (self.kind) {
    case 'class':
      return `class ${name}${parents}`;
    case 'interface':
      return `trait ${name}${parents}`;
    case 'record':
      return `case class ${name}(${parameters})${parents}`;
    case 'value':
      return `class ${name}(val ${parameters}) extends AnyVal`;
    default:
      return isEnum3(scope) ? `enum ${name}` : `sealed trait ${name}`;
  }
}

function scalaMember(scope: Scope, member: Declared) {
  const { self } = scope;
  const { kind, name, param, from } = member;
  const type = typeText(scope, member.type);
  const modifiers = [
    member.deprecated && '@deprecated("old", "1")',
    member.hidden && 'private',
    member.overrides && 'override',
  ];
  const head = modifiers.map((modifier) => (modifier ? `${modifier} ` : '')).join('');
  const origin = from && selectionOf(scope, from, `(??? : ${typeText(scope, scope.find(from.target)!)})`);
  const definition = origin ? ` = ${origin}` : `: ${type} = ${literalOf(member) ?? '???'}`;
  switch (kind) {
    case 'case':
      if (isEnum3(scope)) return `case ${name}`;
      return `case ${self.kind === 'enum' ? `object ${name}` : `class ${name}()`} extends ${self.name}`;
    case 'field':
      if (self.kind === 'record' || self.kind === 'value') return undefined;
      return `${head}${member.marked ? 'var' : 'val'} ${name}${definition}`;
    case 'constant':
      return `${head}final val ${name} = ${origin ? `${origin} + ${member.value}` : literalOf(member)}`;
    case 'alias':
      return `${head}${member.marked && isScala3(scope) ? 'opaque ' : ''}type ${name} = ${type}`;
    case 'implicit':
      return `${head}${isScala3(scope) ? 'given' : 'implicit def'} ${name}: base.Show[${type}] = new base.Show`;
    case 'extension': {
      const receiver = `(self: ${typeText(scope, self)})`;
      if (isScala3(scope)) return `extension ${receiver} def ${name}()${definition}`;
      return `implicit class ${name}Ops${receiver} { def ${name}()${definition} }`;
    }
    default: {
      const fallback = member.optional && !scope.declared.some((other) => other.name === name && other.param !== param);
      const parameter = param ? `x: ${typeText(scope, param)}${fallback ? ' = ???' : ''}` : '';
      const inline = kind === 'static' && member.marked && isScala3(scope) ? 'inline ' : '';
      return `${head}${inline}def ${name}(${parameter})${member.abstract ? `: ${type}` : definition}`;
    }
  }
}

function typeText(scope: Scope, type: Resolved) {
  if (typeof type === 'string') return BUILT_IN[type as keyof typeof BUILT_IN] ?? type;
  const name = scope.find(type.name) === type ? type.name : `${type.pkg}.${type.name}`;
  return isGeneric(type) ? `${name}[String]` : name;
}

function importedBy(scope: Scope) {
  const type = scope.find(scope.self.imports);
  return type && type.kind !== 'top' && (type.language === 'java' || hasCompanion(scope.of(type))) ? type : undefined;
}

function hasCompanion({ declared }: Scope) {
  return declared.some(({ kind }) => kind !== 'method' && kind !== 'field');
}

function isScala3({ program }: Scope) {
  return program.scala!.startsWith('3');
}

function isEnum3(scope: Scope) {
  return scope.self.kind === 'enum' && isScala3(scope);
}
