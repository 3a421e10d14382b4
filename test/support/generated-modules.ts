import { type Files } from './project-files';

/** The modules that the one at an index depends on. */
export const SHAPES = {
  chain: (index: number) => (index > 0 ? [index - 1] : []),
  fan: (index: number) => (index > 0 ? [0] : []),
  /** Five to a layer, each on all of the layer below. */
  layers: (index: number) => (index < 5 ? [] : [1, 2, 3, 4, 5].map((back) => index - (index % 5) - back)),
};
export type Shape = keyof typeof SHAPES;

/** A Java project of the modules `m0`, `m1` and so on. Each has two sources, and calls the modules that it depends on. */
export function generatedModules(shape: Shape, count: number): Files {
  const indices = Array.from({ length: count }, (_, index) => index);
  const described = indices.map((index) => [
    `m${index}`,
    { sources: [`m${index}`], dependsOn: SHAPES[shape](index).map((other) => `m${other}`) },
  ]);
  return Object.assign(
    { 'spelter.json': JSON.stringify({ modules: Object.fromEntries(described) }) },
    ...indices.map((index) => ({
      ...bodyEditOf(shape, index, 0),
      [`m${index}/p${index}/User.java`]: `package p${index};\n\nclass User {\n  int use() { return Api.value(); }\n}\n`,
    })),
  );
}

/** A module's `Api.java`, with a body of its own for each number. */
export function bodyEditOf(shape: Shape, index: number, number: number): Files {
  const sum = [number, ...SHAPES[shape](index).map((other) => `p${other}.Api.value()`)].join(' + ');
  return {
    [`m${index}/p${index}/Api.java`]: `package p${index};\n\npublic class Api {\n  public static int value() { return ${sum}; }\n}\n`,
  };
}
