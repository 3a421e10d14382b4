// Zinc saves a class's API with its members stripped, so there is nothing in it to show. But the consistent format has
// no lengths to skip by, and later strings refer to those spelled here, so it has to be walked.
import type { ConsistentInput } from './consistent-input';

type Part = Rule | 'string' | 'byte' | 'path' | { list: Part[]; counted?: number } | { oneOf: Part[][] };

const many = (part: Part): Part => ({ list: [part] });
const oneOf = (...choices: Part[][]): Part => ({ oneOf: choices });

type Rule =
  'class' | 'header' | 'qualifier' | 'annotation' | 'variable' | 'type' | 'structure' | 'member' | 'parameters';

/** `oneOf` is led by a byte, the index of the choice. */
const GRAMMAR: Record<Rule, Part[]> = {
  class: ['header', 'byte', 'type', 'structure', many('string'), many('type'), 'byte', many('variable')],
  header: ['string', oneOf([], ['qualifier'], ['qualifier']), 'byte', many('annotation')],
  qualifier: [oneOf(['string'], [], [])],
  annotation: ['type', { list: ['string', 'string'], counted: 2 }],
  variable: ['string', many('annotation'), many('variable'), 'byte', 'type', 'type'],
  type: [
    oneOf(
      ['string'],
      ['type', many('type')],
      ['structure'],
      ['type', many('variable')],
      ['type', 'string'],
      ['type', many('variable')],
      ['path'],
      ['type', 'string'],
      ['type', many('annotation')],
      [],
    ),
  ],
  structure: [many('type'), many('member'), many('member')],
  member: [
    'header',
    oneOf(
      [many('variable'), 'byte'],
      ['type'],
      ['type'],
      [many('variable'), many('parameters'), 'type'],
      [many('variable'), 'type'],
      [many('variable'), 'type', 'type'],
    ),
  ],
  parameters: [{ list: ['string', 'type', 'byte', 'byte'], counted: 4 }, 'byte'],
};

export function skipClassApi(input: ConsistentInput): void {
  skip(input, ['class']);
}

function skip(input: ConsistentInput, parts: Part[]): void {
  for (const part of parts) {
    if (part === 'string') input.string();
    else if (part === 'byte') input.byte();
    else if (part === 'path') skipPath(input);
    else if (typeof part === 'string') skip(input, GRAMMAR[part]);
    else if ('list' in part) input.list(() => skip(input, part.list), part.counted);
    else skip(input, part.oneOf[input.byte()] ?? input.fail('an unknown kind'));
  }
}

/** A negative length refers to an earlier path. A first kind of 0 stands for plain names that end in `this`. */
function skipPath(input: ConsistentInput): void {
  const length = input.int();
  if (length <= 0) return;
  const first = input.byte();
  for (let index = 0; index < (first === 0 ? length - 1 : length); index++) {
    const kind = first === 0 ? 1 : index === 0 ? first : input.byte();
    if (kind === 1) input.string();
    else if (kind === 2) skipPath(input);
  }
}
