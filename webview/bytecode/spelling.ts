import { type MemberId, PRIMITIVES } from '../../extension/model/bytecode';

/** An internal name without its package. */
export function shortName(internal: string): string {
  return internal.slice(internal.lastIndexOf('/') + 1);
}

/** A descriptor as people read it: `(int, String[]): void`, or `: int` for a field. */
export function shortDescriptor(descriptor: string): string {
  const types = (text: string) =>
    [...text.matchAll(/(\[*)(?:L([^;]*);|(.))/g)]
      .map(([, arrays = '', name, letter = '']) => {
        return (name === undefined ? (PRIMITIVES.get(letter) ?? letter) : shortName(name)) + '[]'.repeat(arrays.length);
      })
      .join(', ');
  const [, parameters, result = ''] = /^(?:\((.*)\))?(.*)$/s.exec(descriptor) ?? [];
  return `${parameters === undefined ? '' : `(${types(parameters)})`}: ${types(result)}`;
}

export function keyOf({ name, descriptor }: MemberId): string {
  return `${name}:${descriptor}`;
}

export function iconOfMember({ descriptor }: MemberId): string {
  return descriptor.startsWith('(') ? 'symbol-method' : 'symbol-field';
}
