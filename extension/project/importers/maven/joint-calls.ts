// Calls of Maven's that Spelter makes as one, since the second only finishes the first's work.
import type { CompilerCall } from '../importer';
import type { MavenCall } from './answer';

export interface Recorded {
  made: MavenCall;
  call: CompilerCall;
}

const PROCESSOR_OPTION_WITH_VALUE = /^(-processor|-processorpath|--processor-path|--processor-module-path)$/;

export function joined(recorded: Recorded[]): CompilerCall[] {
  const result: Recorded[] = [];
  for (const next of recorded) {
    const at = result.findLastIndex(({ call }) => call.destination === next.call.destination);
    const joint = result[at] && jointOf(result[at], next);
    if (joint) result[at] = joint;
    else result.push(next);
  }
  return result.flatMap(inCompileOrder);
}

function jointOf(first: Recorded, second: Recorded): Recorded | undefined {
  const compiled = [...(first.call.compiled ?? []), ...(second.call.compiled ?? [])];
  // The first only runs the processors, and the second compiles what they wrote along with the rest.
  if (first.call.javacOptions.includes('-proc:only') && second.call.scala === undefined) {
    const options = second.call.javacOptions.filter((option) => option !== '-proc:none');
    const javacOptions = withProcessorsOf(first.call.javacOptions, options);
    return { ...second, call: { ...second.call, javacOptions, compiled } };
  }

  // scalac reads the Java sources too, and then one of the two plugins compiles them, or each in turn.
  const [scalac, javac] = first.call.scala ? [first, second] : [second, first];
  if (!scalac.call.scala || javac.call.scala || !takesJava(scalac.call)) return undefined;
  if (javac.made.files.some((file) => file.endsWith('module-info.java'))) return undefined;
  const isLast = scalac === second && scalac.made.compilesJava;
  const { javacOptions } = javac.call;
  return {
    made: scalac.made,
    call: {
      ...scalac.call,
      name: first.call.name,
      javacOptions: isLast ? withProcessorsOf(javacOptions, scalac.call.javacOptions) : javacOptions,
      compiled,
    },
  };
}

function inCompileOrder({ made, call }: Recorded): CompilerCall[] {
  const order = { JavaThenScala: ['java', 'scala'], ScalaThenJava: ['scala', 'java'] }[made.compileOrder ?? ''];
  if (!order || !takesJava(call)) return [call];
  return order.map((language, index) => ({
    ...call,
    name: `${call.name}-${language}`,
    label: language,
    sources: call.sources.map((set) => ({
      ...set,
      excludes: [...(set.excludes ?? []), `**/*.${order[1 - index] ?? ''}`],
    })),
  }));
}

function takesJava({ sources }: CompilerCall): boolean {
  return sources.some(
    ({ includes = [] }) => includes.length === 0 || includes.some((each) => !each.endsWith('.scala')),
  );
}

function withProcessorsOf(from: string[], options: string[]): string[] {
  const isAboutProcessors = (option: string, at: number, all: string[]) =>
    option.startsWith('-A') || [option, all[at - 1] ?? ''].some((word) => PROCESSOR_OPTION_WITH_VALUE.test(word));
  const wanted = from.filter(isAboutProcessors);
  return wanted.length === 0 ? options : [...options.filter((...each) => !isAboutProcessors(...each)), ...wanted];
}
