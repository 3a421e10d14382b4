// A program whose classes are read by processors or macros, and the edits to it.
import { oneIn, type Pick } from '../subject';

export interface Field {
  name: string;
  /** A class's name, or none for a number. */
  type?: string;
  isList: boolean;
  isPrivate: boolean;
  hasDefault: boolean;
  label?: string;
}

export interface Shape {
  name: string;
  module: number;
  parent?: string;
  fields: Field[];
  /** The names of a method's parameters. */
  parameters: string[];
  /** The argument of an annotation, which in Java only the source holds. */
  label?: string;
  doc?: string;
  body: number;
  /** It asks for a description of itself, of a class by its literal, of one by a string, and of a resource. */
  request?: { literal?: string; named?: string; resource?: string };
  /** Whether the aggregating processor lists it. */
  isListed: boolean;
  /** The class whose generated description it holds as a constant. */
  quotes?: string;
}

export interface Model {
  modules: number;
  shapes: Shape[];
  /** By name. Each lies in one module; -1 is that of the processors or macros. */
  resources: Record<string, { module: number; text: string }>;
  /** What a helper of the processors or macros returns. */
  separator: string;
  /** Code that reads these always gets sources. Without them, it also meets class files. */
  reads: { docs: boolean; parameters: boolean };
}

const NAMES = [...'ABCDEFGHIJ'];
const WORDS = ['one', 'two', 'three', 'four', 'five'];
const RESOURCES = ['a.txt', 'b.txt'];
/** Labels that make the reader warn, and raise an error. */
export const OLD = 'old';
export const BAD = 'bad';

const maybe = <T>(pick: Pick, items: readonly T[]) => (oneIn(pick, 3) ? undefined : pick(items));
const anyModule = ({ modules }: Model, pick: Pick) => pick([...Array(modules).keys()]);
const anyName = ({ shapes }: Model, pick: Pick) =>
  maybe(
    pick,
    shapes.map(({ name }) => name),
  );

type Edit = (shape: Shape, model: Model, pick: Pick) => unknown;

const onField =
  (edit: (field: Field, model: Model, pick: Pick) => unknown): Edit =>
  ({ fields }, model, pick) =>
    fields.length > 0 && edit(pick(fields), model, pick);

export const EDITS = {
  'add a class'(_, model, pick) {
    const name = pick(NAMES);
    if (model.shapes.some((shape) => shape.name === name)) return;
    const module = anyModule(model, pick);
    model.shapes.push({ name, module, fields: [], parameters: ['x', 'y'], body: 0, isListed: false });
  },
  'remove a class': (shape, { shapes }) => shapes.length > 4 && shapes.splice(shapes.indexOf(shape), 1),
  'move a class': (shape, model, pick) => (shape.module = anyModule(model, pick)),
  'change a parent': (shape, model, pick) => (shape.parent = anyName(model, pick)),
  'add a field'({ fields }, model, pick) {
    const name = pick(WORDS);
    if (fields.some((field) => field.name === name)) return;
    fields.push({ name, type: anyName(model, pick), isList: oneIn(pick, 4), isPrivate: false, hasDefault: false });
  },
  'remove a field': ({ fields }) => fields.shift(),
  'reorder fields': ({ fields }) => fields.reverse(),
  'retype a field': onField((field, model, pick) => (field.type = anyName(model, pick))),
  'hide or show a field': onField((field) => (field.isPrivate = !field.isPrivate)),
  'give or take a default': onField((field) => (field.hasDefault = !field.hasDefault)),
  'label a field': onField((field, _, pick) => (field.label = maybe(pick, WORDS))),
  'label a class': (shape, _, pick) => (shape.label = maybe(pick, [...WORDS, OLD])),
  'label a class as bad': (shape) => (shape.label = BAD),
  'rename parameters': (shape, _, pick) => (shape.parameters = [pick(['x', 'from']), pick(['y', 'to'])]),
  'change a doc comment': (shape, _, pick) => (shape.doc = maybe(pick, WORDS)),
  'change a body': (shape) => shape.body++,
  'change a request': (shape, model, pick) =>
    (shape.request = {
      literal: anyName(model, pick),
      named: oneIn(pick, 2) ? pick(NAMES) : undefined,
      resource: oneIn(pick, 2) ? pick(RESOURCES) : undefined,
    }),
  'drop a request': (shape) => delete shape.request,
  'list a class or stop to': (shape) => (shape.isListed = !shape.isListed),
  'quote a description': (shape, model, pick) => (shape.quotes = anyName(model, pick)),
  'write a resource': (_, model, pick) =>
    (model.resources[pick(RESOURCES)] = { module: pick([-1, anyModule(model, pick)]), text: pick(WORDS) }),
  'delete a resource': (_, { resources }, pick) => delete resources[pick(RESOURCES)],
  'change a helper': (_, model, pick) => (model.separator = pick([',', ';', '/'])),
} satisfies Record<string, Edit>;

export type EditName = keyof typeof EDITS;

/** The shape without its references to classes that it can't see. Parents sort before their children. */
export function resolved(shape: Shape, { shapes }: Model): Shape {
  const find = (name?: string) => shapes.find((other) => other.name === name && other.module <= shape.module);
  const { parent, fields, request, quotes } = shape;
  return {
    ...shape,
    parent: parent && parent < shape.name ? find(parent)?.name : undefined,
    fields: fields.map((field) => ({ ...field, type: find(field.type)?.name })),
    request: request && { ...request, literal: find(request.literal)?.name },
    quotes: find(quotes)?.request && quotes,
  };
}
