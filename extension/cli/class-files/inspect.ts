import { callsOf } from '../../classfile/calls';
import type { ClassFile } from '../../classfile/class-file';
import { controlFlowOf } from '../../classfile/control-flow';
import { viewOf } from '../../classfile/listing';
import { summarizeApi } from '../../classfile/summary';
import { Shelf } from '../../inspect/shelf';
import { sourceTextOf } from '../../inspect/source-text';
import { type Surroundings, surroundingsAt } from '../../inspect/surroundings';
import {
  type ClassView,
  type MethodView,
  type EntryLocation,
  plainText,
  sameMember,
  searchable,
} from '../../model/bytecode';
import { decodeOperators } from '../../model/class-names';
import { SpelterError } from '../../model/errors';
import type { Context } from '../context';
import type { Span } from '../terminal/output';
import { apiLines, classLines, treeLines } from './class-text';
import type { InspectOptions } from './options';
import { withQuickCompiler } from './quick-compiler';
import { placesOf } from './subjects';

/** Lines are written in batches of about this many, since each write is a system call. */
const BATCH = 500;

export async function inspect(context: Context, subjects: string[], options: InspectOptions): Promise<void> {
  const shelf = new Shelf(context.call.env);
  let loading: Promise<Surroundings | undefined> | undefined;
  const around = () =>
    (loading ??= surroundingsAt(context.root, context.call.env, () =>
      Promise.all([context.project(), context.engine()]),
    ));
  if (options.diff !== undefined) {
    const { printDifference } = await import('./project-views');
    printDifference(context, shelf, [...subjects, options.diff], options, await around());
    return;
  }

  const found: EntryLocation[][] = [];
  for (const typed of subjects) found.push(await placesOf(context, shelf, typed, around));
  const places = matching(found.flat(), options.class);
  if (options.list) {
    const entries = places.map(({ entry }) => entry);
    if (options.json) context.out.json({ entries });
    else context.out.lines(treeLines(entries));
    return;
  }
  const classes = places.filter(({ entry }) => entry.endsWith('.class'));
  if (options.names) {
    const { printNames } = await import('./project-views');
    printNames(context, shelf, classes, options, await around());
    return;
  }

  const project = options.verbose && !options.json ? await around() : undefined;
  const show = options.api ? showApi(options) : showListing(options, shelf, project);
  const printed = await withQuickCompiler(() => print(context, shelf, classes, options, show));
  if (printed === 0 && options.method !== undefined) {
    throw new SpelterError(`There is no method ${options.method}. Use --api to see those that there are.`);
  }
}

/** What to print of one class: its lines, or its JSON. Nothing if it is of no interest. */
type Show = (c: ClassFile, place: EntryLocation) => Span[] | string | undefined;

function showApi({ json }: InspectOptions): Show {
  return (c) => {
    const summary = summarizeApi(c);
    return summary && (json ? JSON.stringify(summary) : apiLines(summary));
  };
}

function showListing(options: InspectOptions, shelf: Shelf, around: Surroundings | undefined): Show {
  const verbose = options.verbose === true;
  return (c, place) => {
    const view = options.method === undefined ? viewOf(c, verbose) : narrowed(viewOf(c, verbose), options.method);
    if (!view) return undefined;
    const flowOf = (shown: MethodView) => {
      const method = options.graph && c.methods.find((each) => sameMember(each, shown));
      return method && { flow: controlFlowOf(c, method), calls: callsOf(c, method) };
    };
    if (options.json) {
      const methods = view.methods.map((method) => ({ ...method, ...flowOf(method) }));
      return JSON.stringify(plainly({ entry: place.entry, ...view, methods }));
    }
    const sourceLines = verbose ? sourceTextOf(shelf, place, c, around)?.lines : undefined;
    return classLines(view, { verbose, sourceLines, flowOf });
  };
}

async function print(
  { out }: Context,
  shelf: Shelf,
  classes: EntryLocation[],
  { json, method }: InspectOptions,
  show: Show,
): Promise<number> {
  // JSON waits until every class has been read, so that a damaged one leaves no half of a value behind.
  const values: string[] = [];
  let lines: Span[] = [];
  let printed = 0;
  await shelf.eachClass(classes, (c, place) => {
    const shown = show(c, place);
    if (shown !== undefined) printed++;
    if (typeof shown === 'string') values.push(shown);
    else for (const line of shown ?? []) lines.push(line);
    if (lines.length < BATCH) return;
    out.lines(lines);
    lines = [];
  });
  out.lines(lines);
  if (json && (printed > 0 || method === undefined)) {
    out.write('{"classes":[');
    values.forEach((value, i) => out.write(i === 0 ? value : `,${value}`));
    out.write(']}\n');
  }
  return printed;
}

function matching(places: EntryLocation[], text: string | undefined): EntryLocation[] {
  if (text === undefined) return places;
  const found = places.filter(({ entry }) => searchable(entry).includes(searchable(text)));
  if (found.length === 0) throw new SpelterError(`No entry's name holds "${text}". Use --list to see them all.`);
  return found;
}

function narrowed(view: ClassView, wanted: string): ClassView | undefined {
  const lambdaOf = (name: string) => /^(?:lambda|\$anonfun)\$(.*?)(?:\$[\da-f]{8})?\$\d+/.exec(name)?.[1];
  const methods = view.methods.filter(({ name }) => [name, decodeOperators(name), lambdaOf(name)].includes(wanted));
  return methods.length === 0 ? undefined : { ...view, methods, fields: [], attributes: [], constants: [] };
}

/** With links reduced to their text. */
function plainly(view: ClassView & { entry: string }): object {
  const attributes = ({ attributes: list }: Pick<ClassView, 'attributes'>) =>
    list.map(({ name, lines }) => ({ name, lines: lines.map(plainText) }));
  return {
    ...view,
    attributes: attributes(view),
    constants: view.constants.map((constant) => ({ ...constant, value: plainText(constant.value) })),
    fields: view.fields.map((field) => ({ ...field, attributes: attributes(field) })),
    methods: view.methods.map((method) => ({
      ...method,
      attributes: attributes(method),
      instructions: method.instructions.map(({ offset, mnemonic, operands, line }) => {
        return { offset, mnemonic, operands: plainText(operands), line };
      }),
    })),
  };
}
