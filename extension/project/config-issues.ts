import type { JSONPath } from 'jsonc-parser';
import type * as z from 'zod';
import { configSchema, moduleSchema, testSchema } from './config-schema';
import { suggest } from './suggest';

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Partial<Record<string, string>> = {
  array: 'a list in square brackets',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'an object in braces',
  record: 'an object in braces, with a key for each module',
  string: 'a text in double quotes',
};

/** The one issue to show, in our words. A misspelt key comes first, since it also makes the right key look absent. */
export function explainIssues(issues: Issue[]): { at: JSONPath; message: string } {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (!issue) return { at: [], message: 'the file is not valid.' };
  if (issue.code === 'invalid_union') {
    const inner = issue.errors.at(-1) ?? [];
    if (typeof issue.input === 'object' && issue.input !== null && !Array.isArray(issue.input))
      return explainIssues(inner.map((each) => ({ ...each, path: [...issue.path, ...each.path] })));
  }
  const at = issue.path.filter((step) => typeof step !== 'symbol');
  if (issue.code !== 'unrecognized_keys') return { at, message: explain(issue, at) };
  const [key = ''] = issue.keys;
  return { at: [...at, key], message: explainKey(key, at) };
}

function explainKey(key: string, at: JSONPath): string {
  if (at.length > 2) return `unknown key "${key}". ${suggest(key, Object.keys(testSchema.shape))}`;
  const atTop = at.length === 0;
  const [here, there] = atTop ? [configSchema, moduleSchema] : [moduleSchema, configSchema];
  if (Object.hasOwn(there.shape, key)) {
    return `"${key}" belongs ${atTop ? 'inside a module, under "modules"' : 'at the top level'}. Move it there.`;
  }
  return `unknown key "${key}". ${suggest(key, Object.keys(here.shape))}`;
}

function explain(issue: Issue, at: JSONPath): string {
  const key = at.findLast((step) => typeof step === 'string');
  const subject = key === undefined ? 'the file' : `${typeof at.at(-1) === 'number' ? 'each of ' : ''}"${key}"`;
  switch (issue.code) {
    case 'invalid_type':
      if (issue.input === undefined) return `module "${at[1] ?? ''}" has no ${subject}. Add "sources": ["src"].`;
      return `${subject} must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${shown(issue.input)}.`;
    case 'invalid_value':
      return `${subject} can't be ${shown(issue.input)}. ${suggest(String(issue.input), issue.values.map(String))}`;
    case 'invalid_union':
      return `${subject} must be true, false or an object in braces, not ${shown(issue.input)}.`;
    case 'too_small':
      return `${subject} must be at least ${String(issue.minimum)}.`;
    case 'too_big':
      return `${subject} must be at most ${String(issue.maximum)}.`;
    default:
      return `${shown(issue.input)} ${issue.message}.`;
  }
}

function shown(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}
