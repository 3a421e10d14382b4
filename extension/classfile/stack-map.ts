import { type Codec, constant, nothing, table, tagged, u2, type ValueOf } from './codec';
import { CLASS } from './constant-pool';

export const OBJECT_TYPE = 7;
export const UNINITIALIZED_TYPE = 8;

const classIndex = constant(CLASS);
const verificationType = tagged<number | undefined>('verification type', (tag) => {
  if (tag === OBJECT_TYPE) return classIndex;
  if (tag === UNINITIALIZED_TYPE) return u2;
  return tag < OBJECT_TYPE ? nothing : undefined;
});
const types = table(verificationType);
export type VerificationType = ValueOf<typeof verificationType>;

export interface Frame {
  /** The `frame_type` of JVMS 4.7.4. */
  type: number;
  offsetDelta: number;
  locals: VerificationType[];
  stack: VerificationType[];
}

export type FrameKind = 'same' | 'same_locals_1_stack_item' | 'chop' | 'append' | 'full';

export function frameKind(type: number): FrameKind {
  if (type < 64 || type === 251) return 'same';
  if (type <= 247) return 'same_locals_1_stack_item';
  if (type < 251) return 'chop';
  return type < 255 ? 'append' : 'full';
}

export const frame: Codec<Frame> = {
  read(input) {
    const type = input.u1();
    if (type >= 128 && type < 247) input.fail(`unknown kind of stack map frame ${type}`, input.at - 1);
    const offsetDelta = type < 128 ? type % 64 : input.u2();
    const kind = frameKind(type);
    if (kind === 'full') return { type, offsetDelta, locals: types.read(input), stack: types.read(input) };
    const some = (length: number) => Array.from({ length }, () => verificationType.read(input));
    return {
      type,
      offsetDelta,
      locals: kind === 'append' ? some(type - 251) : [],
      stack: kind === 'same_locals_1_stack_item' ? some(1) : [],
    };
  },
  write(output, { type, offsetDelta, locals, stack }) {
    output.u1(type);
    if (type >= 128) output.u2(offsetDelta);
    for (const list of [locals, stack]) {
      if (frameKind(type) === 'full') output.u2(list.length);
      for (const item of list) verificationType.write(output, item);
    }
  },
};
