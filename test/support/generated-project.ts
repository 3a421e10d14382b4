import fs from 'node:fs';
import path from 'node:path';

export interface GeneratedEdit {
  /** Relative to the project. */
  path: string;
  before: string;
  after: string;
}

export interface GeneratedProject {
  /** Changes a method's body, and so compiles one source. */
  bodyEdit: GeneratedEdit;
  /** Changes a signature that one source in ten uses. As many again refer to its class, and can be spared. */
  signatureEdit: GeneratedEdit;
}

const LAYERS = 8;
const PACKAGE_SIZE = 50;
const HUB = 'src/gen/base/Hub.java';

/**
 * Writes a Java project of one module, in layers of packages. A class uses its neighbour and two classes of the layer
 * below, and every fifth extends one. The classes are tiny, and the same for the same count.
 */
export function generateProject(folder: string, sourceCount: number): GeneratedProject {
  const write = (file: string, text: string) => {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text);
  };
  write('spelter.json', JSON.stringify({ modules: { main: { sources: ['src'], javacOptions: ['-proc:none'] } } }));
  write(
    HUB,
    `package gen.base;

public final class Hub {
  public static int scale(int value) { return value * 2; }
  public static int shift(int value) { return value + 1; }
}
`,
  );
  const layerSize = Math.ceil((sourceCount - 1) / LAYERS);
  for (let index = 0; index < sourceCount - 1; index++) {
    write(`src/${nameOf(index, layerSize).replaceAll('.', '/')}.java`, sourceOf(index, layerSize));
  }
  return {
    bodyEdit: { path: HUB, before: 'value + 1', after: 'value + 2' },
    signatureEdit: { path: HUB, before: 'scale(int value)', after: 'scale(int value, int... unused)' },
  };
}

function packageOf(index: number, layerSize: number) {
  return `gen.layer${Math.floor(index / layerSize)}.part${Math.floor((index % layerSize) / PACKAGE_SIZE)}`;
}

function nameOf(index: number, layerSize: number) {
  return `${packageOf(index, layerSize)}.Unit${index}`;
}

function sourceOf(index: number, layerSize: number) {
  const place = index % layerSize;
  const below = (step: number) => index - place - layerSize + ((place + step) % layerSize);
  const used = [...(place > 0 ? [index - 1] : []), ...(index >= layerSize ? [below(7), below(131)] : [])];
  const terms = used.map((other) => `${nameOf(other, layerSize)}.value${other}()`);
  if (index % 5 === 0) terms.push(`gen.base.Hub.${index % 10 === 0 ? 'scale' : 'shift'}(${index})`);
  const parent = index >= layerSize && index % 5 === 1 ? ` extends ${nameOf(below(0), layerSize)}` : '';
  return `package ${packageOf(index, layerSize)};

public class Unit${index}${parent} {
  public static int value${index}() {
    return ${['1', ...terms].join(' + ')};
  }
}
`;
}
