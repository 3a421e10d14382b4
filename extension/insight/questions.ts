import * as z from 'zod';

const text = z.string().max(4096);
const build = z.int().positive();
const limit = z.int().min(1).max(5000);

/** A source, a class or a name. `path` is where it is defined: a source, or a library. */
export const selectionSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('source'), path: text }),
  z.object({ kind: z.literal('class'), path: text, className: text }),
  z.object({ kind: z.literal('name'), path: text, className: text, name: text }),
]);

/** A node of the graph. A package stands for those below it too. */
const place = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('project') }),
  z.object({ kind: z.literal('module'), module: text }),
  z.object({ kind: z.literal('package'), module: text, name: text }),
  z.object({ kind: z.literal('source'), path: text }),
  z.object({ kind: z.literal('class'), path: text, className: text }),
  z.object({ kind: z.literal('library'), path: text }),
]);

const scope = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('build') }),
  z.object({ kind: z.literal('inside'), place }),
  z.object({ kind: z.literal('around'), place }),
  z.object({ kind: z.literal('path'), from: place, to: place }),
]);

/** All that the explorer can ask. Each has a limit, or an answer of bounded size, whatever the size of the project. */
export const questionSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('history') }),
  z.object({ type: z.literal('caption'), build }),
  z.object({ type: z.literal('overview'), build }),
  z.object({ type: z.literal('waves'), build, open: z.record(text, limit.or(z.literal(0))), reveal: text.optional() }),
  z.object({ type: z.literal('names'), build, filter: text, limit, reveal: text.optional() }),
  z.object({ type: z.literal('users'), build, className: text, name: text, limit }),
  z.object({ type: z.literal('hashes'), path: text, limit }),
  z.object({ type: z.literal('why'), build, path: text }),
  z.object({ type: z.literal('last-compiled'), build, path: text }),
  z.object({ type: z.literal('summary'), build, selection: selectionSchema }),
  z.object({ type: z.literal('impact'), selection: selectionSchema, limit }),
  z.object({ type: z.literal('search'), text, places: z.boolean() }),
  z.object({
    type: z.literal('graph'),
    build: build.optional(),
    scope,
    edges: z.enum(['all', 'inheritance', 'member']),
    libraries: z.boolean(),
    compiledOnly: z.boolean(),
    limit: limit.max(300),
    selection: selectionSchema.optional(),
  }),
  z.object({ type: z.literal('predicted') }),
  z.object({ type: z.literal('observed') }),
  z.object({ type: z.literal('cycles'), level: z.enum(['packages', 'sources']) }),
  z.object({ type: z.literal('advice') }),
  z.object({ type: z.literal('timeline'), build, limit }),
  z.object({ type: z.literal('comparison'), build, other: build, limit }),
  z.object({ type: z.literal('locate'), selection: selectionSchema }),
]);

/** Only the host asks for a snapshot or a trace. */
export type Question =
  z.infer<typeof questionSchema> | { type: 'snapshot'; root: string } | { type: 'trace'; build: number };
export type QuestionOf<T extends Question['type']> = Extract<Question, { type: T }>;

export type Selection = z.infer<typeof selectionSchema>;
export type Place = z.infer<typeof place>;
export type Scope = z.infer<typeof scope>;
