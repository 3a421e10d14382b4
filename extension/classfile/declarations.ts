import { annotationsOn, elementText, parameterAnnotationsOn } from './annotation-text';
import type { Attributes } from './attributes';
import type { Attributed, ClassFile, Member } from './class-file';
import { ACC, modifiers } from './flags';
import { literalOf } from './literals';
import { classTypeOf, fieldTypeOf, type MethodType, methodTypeOf, readableName } from './signatures';

// A declaration holds all that a compiler can see of a definition, and nothing that an edit to a body changes.

const ACCESS = ['PUBLIC', 'PROTECTED', 'PRIVATE'] as const;
const classModifiers = modifiers(...ACCESS, 'ABSTRACT', 'STATIC', 'FINAL', 'SYNTHETIC');
const fieldModifiers = modifiers(...ACCESS, 'STATIC', 'FINAL', 'TRANSIENT', 'VOLATILE', 'SYNTHETIC', 'ENUM');
export const methodModifiers = modifiers(...ACCESS, 'ABSTRACT', 'STATIC', 'FINAL', 'SYNTHETIC', 'BRIDGE');

export function classDeclaration(c: ClassFile, flags: number): string {
  const module = flags & ACC.MODULE ? c.attribute('Module') : undefined;
  if (module) return annotationsOn(c, c) + moduleDeclaration(c, module);

  const signature = signatureOf(c, c);
  const generic = signature === undefined ? undefined : classTypeOf(signature);
  const superclass = generic?.superclass ?? readableName(c.superName ?? 'java/lang/Object');
  const permitted = c.attribute('PermittedSubclasses')?.map((index) => readableName(c.pool.text(index)));
  const isInterface = (flags & ACC.INTERFACE) !== 0;
  return (
    annotationsOn(c, c) +
    classModifiers(isInterface ? flags & ~ACC.ABSTRACT : flags) +
    (permitted ? 'sealed ' : '') +
    `${kindOf(c, flags)} ${readableName(c.name)}${generic?.typeParameters ?? ''}` +
    (c.has('Record') ? `(${recordComponentsOf(c).join(', ')})` : '') +
    (superclass === 'java.lang.Object' ? '' : ` extends ${superclass}`) +
    clause(isInterface ? 'extends' : 'implements', generic?.interfaces ?? c.interfaces.map(readableName)) +
    clause('permits', permitted ?? []) +
    (generic ? '' : unreadable(signature))
  );
}

export function recordComponentsOf(c: ClassFile): string[] {
  return (c.attribute('Record') ?? []).map((component) => {
    const type = variableType(c, component, component.descriptor);
    return `${annotationsOn(c, component)}${type} ${c.pool.utf8(component.name)}`;
  });
}

export function fieldDeclaration(c: ClassFile, field: Member): string {
  const value = c.attribute('ConstantValue', field);
  return (
    annotationsOn(c, field) +
    fieldModifiers(flagsOf(c, field)) +
    `${variableType(c, field, field.descriptorIndex)} ${field.name}` +
    (value === undefined ? '' : ` = ${literalOf(c.pool, value, field.descriptor)}`)
  );
}

export function methodDeclaration(
  c: ClassFile,
  method: Member,
  spell = methodModifiers,
): { text: string; genericParameters: boolean } {
  const signature = signatureOf(c, method);
  const generic = signature === undefined ? undefined : methodTypeOf(signature);
  const type = generic ?? methodTypeOf(method.descriptor) ?? malformedDescriptor(c, method.descriptorIndex);
  const thrown =
    type.thrown.length > 0
      ? type.thrown
      : (c.attribute('Exceptions', method) ?? []).map((index) => readableName(c.pool.text(index)));
  const defaultValue = c.attribute('AnnotationDefault', method);
  const isDefault = c.flags & ACC.INTERFACE && !(method.flags & (ACC.ABSTRACT | ACC.STATIC | ACC.PRIVATE));
  const text =
    annotationsOn(c, method) +
    spell(flagsOf(c, method)) +
    (isDefault ? 'default ' : '') +
    (type.typeParameters === '' ? '' : `${type.typeParameters} `) +
    (method.name === '<init>' ? readableName(c.name) : `${type.result} ${method.name}`) +
    `(${parameterList(c, method, type)})` +
    clause('throws', thrown) +
    (defaultValue ? ` default ${elementText(c.pool, defaultValue)}` : '') +
    (generic ? '' : unreadable(signature));
  return { text, genericParameters: type.genericParameters };
}

/** Old compilers mark a member as synthetic with an attribute. */
export function flagsOf(c: ClassFile, member: Member): number {
  return c.has('Synthetic', member) ? member.flags | ACC.SYNTHETIC : member.flags;
}

function parameterList(c: ClassFile, method: Member, { parameters }: MethodType): string {
  if (parameters.length === 0) return '';
  const isPlain = !(method.flags & ACC.VARARGS) && !method.attributes.some(({ name }) => name.includes('Parameter'));
  if (isPlain) return parameters.join(', ');
  const annotations = parameterAnnotationsOn(c, method, parameters.length);
  const names = c.attribute('MethodParameters', method) ?? [];
  return parameters
    .map((type, i) => {
      const isVarargs = method.flags & ACC.VARARGS && i === parameters.length - 1;
      const name = names.at(i - parameters.length)?.name;
      return (
        (annotations[i] ?? '') +
        (isVarargs ? `${type.replace(/\[]$/, '')}...` : type) +
        (name ? ` ${c.pool.utf8(name)}` : '')
      );
    })
    .join(', ');
}

function variableType(c: ClassFile, holder: Attributed, descriptorIndex: number): string {
  const signature = signatureOf(c, holder);
  const generic = signature === undefined ? undefined : fieldTypeOf(signature);
  if (generic !== undefined) return generic;
  const erased = fieldTypeOf(c.pool.utf8(descriptorIndex)) ?? malformedDescriptor(c, descriptorIndex);
  return erased + unreadable(signature);
}

function moduleDeclaration({ pool }: ClassFile, module: Attributes['Module']): string {
  const text = (index: number) => pool.text(index).replaceAll('/', '.');
  const className = (index: number) => readableName(pool.text(index));
  const version = (index: number) => (index === 0 ? '' : `@${pool.utf8(index)}`);
  const [OPEN, TRANSITIVE, STATIC_PHASE] = [0x20, 0x20, 0x40];
  const directives = [
    ...module.requires.map(({ module: required, flags }) => {
      const how = (flags & TRANSITIVE ? 'transitive ' : '') + (flags & STATIC_PHASE ? 'static ' : '');
      return `requires ${how}${text(required)}`;
    }),
    ...module.exports.map((grant) => `exports ${text(grant.package)}${clause('to', grant.to.map(text))}`),
    ...module.opens.map((grant) => `opens ${text(grant.package)}${clause('to', grant.to.map(text))}`),
    ...module.uses.map((service) => `uses ${className(service)}`),
    ...module.provides.map((each) => `provides ${className(each.service)}${clause('with', each.with.map(className))}`),
  ];
  const body = directives.map((directive) => `${directive}; `).join('');
  return `${module.flags & OPEN ? 'open ' : ''}module ${text(module.name)}${version(module.version)} { ${body}}`;
}

function kindOf(c: ClassFile, flags: number): string {
  if (flags & ACC.ANNOTATION) return '@interface';
  if (flags & ACC.INTERFACE) return 'interface';
  if (flags & ACC.ENUM) return 'enum';
  return c.has('Record') ? 'record' : 'class';
}

function signatureOf(c: ClassFile, holder: Attributed): string | undefined {
  const index = c.attribute('Signature', holder);
  return index === undefined ? undefined : c.pool.utf8(index);
}

/** The JVM runs a class whose generic signature is malformed, and some compilers write such. It still counts. */
function unreadable(signature: string | undefined): string {
  return signature === undefined ? '' : ` /* signature ${signature} */`;
}

function malformedDescriptor(c: ClassFile, index: number): never {
  return c.fail(`constant #${index} is not a descriptor`, c.pool.offset(index));
}

function clause(keyword: string, names: readonly string[]): string {
  return names.length === 0 ? '' : ` ${keyword} ${names.join(', ')}`;
}
