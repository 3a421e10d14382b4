// What a record from another machine must look like before the rules may read it. Only a build that takes one in
// loads this file.
import * as z from 'zod';
import type { ClassApi, NameHash } from '../model/api';
import type { SharedCode } from '../model/compile-time';
import type { Diagnostic } from '../model/diagnostic';
import { IMPLICIT_ROUTES, type External, type Source } from '../model/source';

const texts = z.array(z.string());
const sha256 = z.string().regex(/^[0-9a-f]{64}$/);

const language = z.enum(['scala', 'java']);
const useKind = z.enum(['method', 'field', 'type', 'any', 'package']);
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
  marks: z
    .array(
      z.enum([
        'binding',
        'private',
        'type',
        'constant',
        'inline',
        'macro',
        'abstract',
        'match-type',
        'sealed',
        'inherited',
        'abstract-class',
      ]),
    )
    .optional(),
  views: z.partialRecord(useKind, z.string()).optional(),
  access: z.string().optional(),
});

const classApi: z.ZodType<ClassApi> = z.object({
  name: z.string(),
  packageName: z.string(),
  language,
  placement: z.enum(['top-level', 'nested', 'package-members']),
  parents: texts,
  objectParents: texts,
  names: z.array(nameHash),
  duties: z.array(z.tuple([z.string(), z.string()])).optional(),
  annotations: z.string().optional(),
  sourceOnly: z.array(z.enum(['header', 'members', 'order', 'annotations', 'parameters', 'text'])).optional(),
  binaryOnly: z.literal(true).optional(),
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
  uses: z.array(z.object({ owner: z.string(), members: z.array(z.tuple([z.string(), useKind, z.int()])) })),
  overridable: z.array(z.tuple([z.string(), z.int()])),
  bound: texts.optional(),
  links: texts,
  scope: z.object({
    packages: texts,
    wildcards: texts,
    classes: texts,
    implicits: z.record(z.enum(IMPLICIT_ROUTES), texts).optional(),
  }),
  matched: texts,
  inferred: z.array(z.object({ name: z.string(), line: z.int(), bodyNames: texts })),
  expansions: z.array(z.object({ by: z.string(), line: z.int(), inputs: texts })).optional(),
  needs: z.array(z.object({ className: z.string(), by: z.string() })).optional(),
  processing: z.object({ seenBy: texts, aggregated: z.boolean(), generated: texts }).optional(),
  folder: z.string().optional(),
  mainClasses: texts,
  diagnostics: z.array(diagnostic),
  counted: z.array(z.object({ kind: z.string(), inlinedFrom: z.string().optional() })),
});

const sharedCode: z.ZodType<SharedCode> = z.object({
  by: z.string(),
  language,
  inputs: texts,
  conduct: z
    .object({
      annotations: texts,
      options: texts,
      takesAll: z.boolean(),
      listsRoots: z.boolean(),
      claims: z.boolean(),
      aggregates: z.boolean(),
    })
    .optional(),
});

const rows = <T>(value: z.ZodType<T>) => z.array(z.tuple([z.string(), value]));

export const snapshot = z.object({
  key: sha256,
  packs: z.array(sha256),
  inputs: rows(z.string()),
  sharedCode: z.array(sharedCode).optional(),
  notes,
  root: z.string().optional(),
  seen: z
    .object({
      catalogue: sha256,
      classpath: z.string(),
      lists: z.object({ externals: z.array(sha256), classpath: z.array(sha256), observed: z.array(sha256) }),
    })
    .optional(),
});

export const seen = z.object({
  externals: rows(external),
  classpath: rows(z.object({ digest: z.string(), topLevelClasses: texts, descriptor: z.string() })),
  observed: rows(z.string()),
});

export const exportedModule = seen.extend({
  module: z.string(),
  summary: z.object({
    setup: z.record(z.string(), z.string()),
    classpath: z.string(),
    sharedCode: z.array(sharedCode).optional(),
    notes,
  }),
});
