// What a record from another machine must look like before the rules may read it. Only a build that takes one in
// loads this file.
import * as z from 'zod';
import type { ClassApi, NameHash } from '../model/api';
import type { Diagnostic } from '../model/diagnostic';
import type { External, Source } from '../model/source';

const texts = z.array(z.string());
const sha256 = z.string().regex(/^[0-9a-f]{64}$/);

const language = z.enum(['scala', 'java']);
const range = z.object({ startLine: z.int(), startColumn: z.int(), endLine: z.int(), endColumn: z.int() });
const message = z.object({ path: z.string(), line: z.int(), range: range.optional(), message: z.string() });
const edit = z.object({ path: z.string(), range, text: z.string() });

const diagnostic: z.ZodType<Diagnostic> = message.extend({
  severity: z.enum(['error', 'warning', 'info']),
  code: z.string().optional(),
  explanation: z.string().optional(),
  related: z.array(message).optional(),
  fixes: z.array(z.object({ title: z.string(), edits: z.array(edit) })).optional(),
});

const notes = z.partialRecord(language, z.array(diagnostic));

const nameHash: z.ZodType<NameHash> = z.object({
  name: z.string(),
  scope: z.enum(['regular', 'implicit', 'pattern', 'bytecode', 'macro']),
  static: z.literal(true).optional(),
  hash: z.string(),
  signatures: texts,
  marks: z.array(z.enum(['binding', 'private', 'type', 'constant', 'inline', 'macro'])).optional(),
  bodyNames: texts.optional(),
});

const classApi: z.ZodType<ClassApi> = z.object({
  name: z.string(),
  packageName: z.string(),
  language,
  placement: z.enum(['top-level', 'nested', 'package-members']),
  parents: texts,
  objectParents: texts,
  names: z.array(nameHash),
  bodyRefers: texts.optional(),
  opaque: z.literal(true).optional(),
});

const external: z.ZodType<External> = z.object({
  api: classApi,
  origin: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('source'), module: z.string(), path: z.string() }),
    z.object({ kind: z.literal('library'), path: z.string() }),
  ]),
});

export const source: z.ZodType<Source> = z.object({
  path: z.string(),
  language,
  hash: z.string(),
  classes: z.array(classApi),
  products: z.array(z.object({ path: z.string(), hash: z.string() })),
  refers: texts,
  inherits: texts,
  names: texts,
  lines: z.array(z.int()),
  heirNames: texts,
  links: texts,
  sight: z.object({ packages: texts, wildcards: texts }),
  matches: z.boolean(),
  inferred: z.array(z.object({ name: z.string(), line: z.int(), bodyNames: texts })),
  expansion: z.object({ macros: texts, runs: texts, inspects: texts, copies: texts }).optional(),
  processing: z.object({ seenBy: texts, aggregated: z.boolean(), generated: texts }).optional(),
  folder: z.string().optional(),
  mainClasses: texts,
  diagnostics: z.array(diagnostic),
  counted: z.array(z.object({ kind: z.string(), inlinedFrom: z.string().optional() })),
});

export const snapshot = z.object({
  key: sha256,
  packs: z.array(sha256),
  watched: texts,
  processedResources: texts.optional(),
  notes,
  root: z.string().optional(),
});

const rows = <T>(value: z.ZodType<T>) => z.array(z.tuple([z.string(), value]));

export const exportedModule = z.object({
  module: z.string(),
  summary: z.object({
    setup: z.record(z.string(), z.string()),
    classpath: z.string(),
    processorCode: z.string(),
    watched: texts,
    processedResources: texts.optional(),
    notes,
  }),
  externals: rows(external),
  classpath: rows(z.object({ digest: z.string(), topLevelClasses: texts, descriptor: z.string() })),
  observed: rows(z.string()),
});
