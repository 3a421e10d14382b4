import { PRIMITIVES } from '../model/bytecode';
import { classNameOf } from '../model/class-names';
import { MAX_DEPTH } from './codec';

/** Descriptors (JVMS 4.3) and generic signatures (4.7.9.1) as Java spells them. Malformed text gives `undefined`. */
export interface MethodType {
  /** Such as `<T extends java.lang.Number>`, or empty. */
  typeParameters: string;
  parameters: readonly string[];
  result: string;
  thrown: readonly string[];
  /** Whether a parameter's type mentions a type variable. */
  genericParameters: boolean;
}

export interface ClassType {
  typeParameters: string;
  superclass: string;
  interfaces: string[];
}

export const fieldTypeOf = remembered((signature) => parse(signature, (parser) => parser.type()));

/** Not remembered: few methods share a type, and keeping them all costs the garbage collector more than parsing does. */
export function methodTypeOf(signature: string): MethodType | undefined {
  return parse(signature, (parser) => parser.method());
}

export function classTypeOf(signature: string): ClassType | undefined {
  return parse(signature, (parser) => parser.class());
}

/** The internal names of the classes that a descriptor mentions. */
export function classesIn(descriptor: string): string[] {
  const names: string[] = [];
  for (let at = descriptor.indexOf('L'); at >= 0;) {
    const end = descriptor.indexOf(';', at);
    if (end < 0) break;
    names.push(descriptor.slice(at + 1, end));
    at = descriptor.indexOf('L', end);
  }
  return names;
}

/** The class that a Class constant names, or that of its elements. An array of primitives has none. */
export function elementClassOf(name: string): string | undefined {
  return name.startsWith('[') ? classesIn(name)[0] : name;
}

export const readableName = remembered(classNameOf);

/** A few names and signatures make up most of all that a library spells. */
function remembered<T>(compute: (text: string) => T): (text: string) => T {
  const LIMIT = 20_000;
  const known = new Map<string, T>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size >= LIMIT) known.clear();
      known.set(text, (value = compute(text)));
    }
    return value;
  };
}

const MALFORMED = new Error('malformed signature');
const END_OF_CLASS_NAME = /[;<.]/g;

function parse<T>(text: string, rule: (parser: Parser) => T): T | undefined {
  const parser = new Parser(text);
  try {
    const result = rule(parser);
    return parser.done ? result : undefined;
  } catch (error) {
    if (error === MALFORMED) return undefined;
    throw error;
  }
}

class Parser {
  private at = 0;
  private depth = 0;
  private variables = 0;

  constructor(private readonly text: string) {}

  get done(): boolean {
    return this.at === this.text.length;
  }

  class(): ClassType {
    const typeParameters = this.typeParameters();
    const superclass = this.type();
    const interfaces: string[] = [];
    while (!this.done) interfaces.push(this.type());
    return { typeParameters, superclass, interfaces };
  }

  method(): MethodType {
    const typeParameters = this.typeParameters();
    if (!this.accept('(')) throw MALFORMED;
    this.variables = 0;
    const parameters: string[] = [];
    while (!this.accept(')')) parameters.push(this.type());
    const genericParameters = this.variables > 0;
    const result = this.type();
    const thrown: string[] = [];
    while (this.accept('^')) thrown.push(this.type());
    return { typeParameters, parameters, result, thrown, genericParameters };
  }

  type(): string {
    let dimensions = '';
    while (this.accept('[')) dimensions += '[]';
    const letter = this.text.charAt(this.at++);
    if (letter === 'L') return this.classType() + dimensions;
    if (letter === 'T') {
      this.variables++;
      return this.upTo(';') + dimensions;
    }
    const primitive = PRIMITIVES.get(letter);
    if (primitive === undefined) throw MALFORMED;
    return primitive + dimensions;
  }

  private classType(): string {
    let type = '';
    for (;;) {
      END_OF_CLASS_NAME.lastIndex = this.at;
      if (!END_OF_CLASS_NAME.test(this.text)) throw MALFORMED;
      const end = END_OF_CLASS_NAME.lastIndex - 1;
      type += readableName(this.text.slice(this.at, end));
      this.at = end;
      if (this.accept('<')) type += this.typeArguments();
      if (this.accept(';')) return type;
      if (!this.accept('.')) throw MALFORMED;
      type += '.';
    }
  }

  private typeArguments(): string {
    if (++this.depth > MAX_DEPTH) throw MALFORMED;
    let list = '';
    while (!this.accept('>')) {
      if (list !== '') list += ', ';
      if (this.accept('*')) list += '?';
      else if (this.accept('+')) list += `? extends ${this.type()}`;
      else if (this.accept('-')) list += `? super ${this.type()}`;
      else list += this.type();
    }
    this.depth--;
    return `<${list}>`;
  }

  private typeParameters(): string {
    if (!this.accept('<')) return '';
    const list: string[] = [];
    while (!this.accept('>')) {
      const name = this.upTo(':');
      const bounds = this.text[this.at] === ':' ? [] : [this.type()];
      while (this.accept(':')) bounds.push(this.type());
      const bound = bounds.join(' & ');
      list.push(bound === 'java.lang.Object' ? name : `${name} extends ${bound}`);
    }
    return `<${list.join(', ')}>`;
  }

  private upTo(terminator: string): string {
    const end = this.text.indexOf(terminator, this.at);
    if (end < 0) throw MALFORMED;
    const text = this.text.slice(this.at, end);
    this.at = end + 1;
    return text;
  }

  private accept(character: string): boolean {
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }
}
