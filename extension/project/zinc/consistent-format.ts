// The format that Mill writes, and sbt under `enableConsistentCompileAnalysis`.
import { skipClassApi } from './consistent-api';
import { ConsistentInput } from './consistent-input';
import { merged, UnknownVersion, type ZincAnalysis, type ZincClass } from './zinc-analysis';

const VERSION = 1100029;

interface Layout {
  hasMacroEdges: boolean;
  hasExtraHash: boolean;
}

/** Zinc has added fields without changing the version. It repeats that at the end, which tells the right layout. */
const LAYOUTS: Layout[] = [true, false].flatMap((hasMacroEdges) =>
  [true, false].map((hasExtraHash) => ({ hasMacroEdges, hasExtraHash })),
);

/** `bytes` is the file, unpacked. */
export function readConsistentFormat(bytes: Buffer): ZincAnalysis {
  const version = new ConsistentInput(bytes).int();
  if (version !== VERSION) throw new UnknownVersion(`consistent format, version ${version}`);
  const failures: unknown[] = [];
  for (const layout of LAYOUTS) {
    try {
      return read(new ConsistentInput(bytes), layout);
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0];
}

/** The order of the properties below is that of the file. */
function read(input: ConsistentInput, layout: Layout): ZincAnalysis {
  const relation = () => input.map(() => input.texts());
  const edges = () => merged(relation(), relation());
  const stamps = () => input.map(() => readStamp(input), 2);

  input.int();
  const { storesApis, ...setup } = readSetup(input);
  const relations = {
    usedNames: input.map(() => input.list(() => readNamesOfScope(input), 2).flat()),
    products: relation(),
    libraries: relation(),
    classesOfLibraries: relation(),
    classes: relation(),
    memberRefs: edges(),
    inheritance: edges(),
    localInheritance: edges(),
  };
  if (layout.hasMacroEdges) edges();
  // The binary name of each class.
  relation();
  const classes = () => input.map(() => readClass(input, layout, storesApis));
  const rest = {
    stamps: { products: stamps(), sources: stamps(), libraries: stamps() },
    internal: classes(),
    external: classes(),
    mainClasses: input.map(() => readMainClasses(input), 3),
  };
  if (input.int() !== VERSION || !input.isAtEnd) input.fail('no closing mark');
  return { format: 'consistent', ...setup, ...relations, ...rest };
}

function readSetup(input: ConsistentInput) {
  input.map(() => input.int());
  const setup = { scalacOptions: input.texts(), javacOptions: input.texts(), scalaVersion: input.string() };
  input.byte();
  const storesApis = input.byte() !== 0;
  input.map(() => input.string());
  input.string();
  return { ...setup, storesApis };
}

function readNamesOfScope(input: ConsistentInput): string[] {
  input.byte();
  return input.texts();
}

function readStamp(input: ConsistentInput): string {
  const isNumber = input.byte() % 2 === 0;
  return isNumber ? String(input.long()) : input.string();
}

function readClass(input: ConsistentInput, { hasExtraHash }: Layout, storesApis: boolean): ZincClass {
  input.string();
  const compiledAt = Number(input.long());
  input.int();
  const hasMacro = input.byte() !== 0;
  input.string();
  if (hasExtraHash) input.int();
  const [names, scopes, hashes] = [input.texts(), input.list(() => input.byte()), input.list(() => input.int())];
  if (storesApis) {
    skipClassApi(input);
    skipClassApi(input);
  }
  const nameHashes = names.map((name, index) => ({ name, scope: scopes[index] ?? 0, hash: hashes[index] ?? 0 }));
  return { compiledAt, hasMacro, nameHashes };
}

/** A problem's fields, by their first letters: string, byte, int. */
const PROBLEM = 'sbssiiissssiiiiii';

function readMainClasses(input: ConsistentInput): string[] {
  const mainClasses = input.texts();
  const skipProblem = () => {
    for (const field of PROBLEM) input[field === 's' ? 'string' : field === 'b' ? 'byte' : 'int']();
  };
  input.list(skipProblem);
  input.list(skipProblem);
  return mainClasses;
}
