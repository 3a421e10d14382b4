import { isGeneric, precedes, type Type, type Use } from './program';
import { outside, type Declared, type Resolved, type Scope } from './scope';
import { chainOf, lambdaMethodOf, literalOf, otherPackageOf } from './uses';

const BOUNDS = ['', ' extends CharSequence', ' extends Comparable<T>'];
const RETENTIONS = ['SOURCE', 'CLASS', 'RUNTIME'];

/** Each member and each use takes one line, so that a failure can be shrunk by dropping lines. */
export function javaSource(scope: Scope): string[] {
  const { self } = scope;
  const imported = importedBy(scope);
  const annotation = scope.find(self.annotation);
  const other = otherPackageOf(scope);
  const members = scope.declared;
  const cases = members.filter(({ kind }) => kind === 'case').map(({ name }) => name);
  const uses = self.kind === 'annotation' ? [] : self.uses.map((use, index) => javaUse(scope, use, `use${index}`));
  return [
    `package ${self.pkg};`,
    other && `import ${other}.*;`,
    imported && `import static ${imported.pkg}.${imported.name}.*;`,
    self.deprecated && '@Deprecated',
    annotation?.kind === 'annotation' && `@${annotation.name}`,
    `${headerOf(scope)} {`,
    self.kind === 'enum' && `  ${cases.join(', ')};`,
    ...[...members.map((member) => javaMember(scope, member)), ...uses].map((line) => line && `  ${line}`),
    '}',
  ].filter((line) => typeof line === 'string');
}

export function javaUse(scope: Scope, use: Use, id: string): string | undefined {
  const target = scope.find(use.target);
  if (!target) return undefined;
  const type = typeText(scope, target);
  const detail = use.detail === undefined ? undefined : typeText(scope, outside(scope.resolve(use.detail)));
  const method = (body: string, parameter?: string) =>
    `private static Object ${id}(${type} a${parameter ? `, ${parameter} b` : ''}) throws Exception { ${body} }`;

  switch (use.kind) {
    case 'method':
    case 'field':
    case 'static':
    case 'constant': {
      const selection = selectionOf(scope, use, 'a');
      if (!selection) return undefined;
      // Without the receiver among its parameters, the use leaves no trace of the class in the bytecode.
      if (use.kind === 'constant') return `private static String ${id}() { return "is " + ${selection}; }`;
      return method(`return ${selection};`, detail);
    }
    case 'chain':
      return chainOf(scope, use) && method(`return a.${use.name}().${use.detail}();`);
    case 'new':
      return target.kind === 'class' ? method(`return new ${type}();`) : undefined;
    case 'subclass':
      // Where two classes hold subclasses of each other, javac 17 gives one a spare bridge if it compiles both.
      return target.kind === 'class' && !precedes(scope.self, target) ? method(`return new ${type}() {};`) : undefined;
    case 'lambda': {
      const only = target.language === 'java' && lambdaMethodOf(scope.of(target));
      return only ? method(`a = (${only.param ? 'x' : ''}) -> { throw new Error(); }; return a;`) : undefined;
    }
    case 'convert': {
      if (!use.detail || typeof scope.resolve(use.detail) === 'string') return undefined;
      const overloads = ['Object', detail].map(
        (parameter) => `private static int ${id}of(${parameter} x) { return 0; }`,
      );
      return [...overloads, method(`return ${id}of(a);`)].join(' ');
    }
    case 'match': {
      const cases = scope.of(target).declared.filter(({ kind }) => kind === 'case');
      if (target.kind === 'sealed') return method(`return a instanceof ${target.name}.${cases[0].name} c ? c : null;`);
      if (target.kind !== 'enum') return undefined;
      const arms = cases.map(({ name }) => name).sort();
      return method(`return switch (a) { ${arms.map((name) => `case ${name} -> "${name}";`).join(' ')} };`);
    }
    default:
      return undefined;
  }
}

function selectionOf(scope: Scope, use: Use, receiver: string) {
  const member = scope.memberOf(use);
  if (!member) return undefined;
  const { owner, kind, name } = member;
  const isCall =
    kind === 'method' ||
    kind === 'static' ||
    owner.language === 'scala' ||
    (kind === 'field' && owner.kind === 'record');
  const selected = isCall ? `${name}(${use.detail ? 'b' : ''})` : name;
  if (kind === 'method' || kind === 'field') return `${receiver}.${selected}`;
  const isImported = importedBy(scope)?.name === use.target && !scope.declared.some((own) => own.name === name);
  return isImported ? selected : `${use.target}.${selected}`;
}

function headerOf(scope: Scope) {
  const { self, parents } = scope;
  const name = isGeneric(self) ? `${self.name}<T${BOUNDS[self.variant % BOUNDS.length]}>` : self.name;
  const clause = (word: string, kind: Type['kind']) => {
    const types = parents.filter((parent) => parent.kind === kind).map((parent) => typeText(scope, parent));
    return types.length > 0 ? ` ${word} ${types.join(', ')}` : '';
  };
  switch (self.kind) {
    case 'interface':
      return `public interface ${name}${clause('extends', 'interface')}`;
    case 'record': {
      const components = scope.declared.filter(({ kind }) => kind === 'field');
      const list = components.map((field) => `${typeText(scope, field.type)} ${field.name}`).join(', ');
      return `public record ${name}(${list})${clause('implements', 'interface')}`;
    }
    case 'enum':
      return `public enum ${name}`;
    case 'sealed': {
      // Left to itself, javac 17 lists them in an order that depends on which other sources it compiles.
      const cases = scope.declared.filter(({ kind }) => kind === 'case').map((member) => `${name}.${member.name}`);
      return `public sealed interface ${name} permits ${cases.join(', ')}`;
    }
    case 'annotation': {
      const policy = `java.lang.annotation.RetentionPolicy.${RETENTIONS[self.variant % RETENTIONS.length]}`;
      return `@java.lang.annotation.Retention(${policy}) public @interface ${name}`;
    }
    default:
      return `public class ${name}${clause('extends', 'class')}${clause('implements', 'interface')}`;
  }
}

function javaMember(scope: Scope, member: Declared) {
  const { self } = scope;
  const { kind, name, param, from } = member;
  const type = typeText(scope, member.type);
  const head = `${member.deprecated ? '@Deprecated ' : ''}${member.hidden ? 'private' : 'public'}`;
  const value = literalOf(member) ?? 'null';
  if (kind === 'case') return self.kind === 'sealed' ? `record ${name}() implements ${self.name} {}` : undefined;
  if (kind === 'field') return self.kind === 'record' ? undefined : `${head} ${type} ${name};`;
  if (kind === 'constant') {
    return `${head} static final ${type} ${name} = ${from ? `${selectionOf(scope, from, '')} + ${member.value}` : value};`;
  }
  const parameter = param ? `${typeText(scope, param)}${member.optional ? '...' : ''} x` : '';
  const signature = `${type} ${name}(${parameter})${member.marked ? ' throws java.io.IOException' : ''}`;
  if (member.abstract) return `${head} ${signature};`;
  const isDefault = (self.kind === 'interface' || self.kind === 'sealed') && !member.hidden;
  return `${head} ${kind === 'static' ? 'static ' : isDefault ? 'default ' : ''}${signature} { return ${value}; }`;
}

function typeText(scope: Scope, type: Resolved) {
  if (typeof type === 'string') return type;
  const name = scope.find(type.name) === type ? type.name : `${type.pkg}.${type.name}`;
  return isGeneric(type) ? `${name}<String>` : name;
}

/**
 * Never a later type, and none for an annotation, which any type may bear: in a cycle of static imports with parents or
 * annotations, javac 17 can miss a deprecation that it otherwise reports.
 */
function importedBy(scope: Scope) {
  const type = scope.find(scope.self.imports);
  return type && precedes(type, scope.self) && scope.self.kind !== 'annotation' ? type : undefined;
}
