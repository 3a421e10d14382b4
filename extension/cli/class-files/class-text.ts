import type { ClassSummary } from '../../classfile/summary';
import {
  type AttributeView,
  type Call,
  type ClassView,
  type ControlFlow,
  type InstructionView,
  type MemberView,
  type MethodView,
  plainText,
} from '../../model/bytecode';
import { groupBy } from '../../model/collections';
import { count } from '../../model/wording';
import { type Span, styled } from '../terminal/output';

export interface Extras {
  verbose: boolean;
  sourceLines?: string[];
  /** Shows a method as its blocks, with the methods that it calls. */
  flowOf?: (method: MethodView) => { flow: ControlFlow; calls: Call[] } | undefined;
}

export function apiLines(summary: ClassSummary): Span[] {
  return [styled('bold', summary.declaration), ...summary.members.map(({ declaration }) => `  ${declaration}`)];
}

/** Each folder once, with its files below it. */
export function treeLines(entries: string[]): Span[] {
  const folderOf = (entry: string) => entry.slice(0, entry.lastIndexOf('/') + 1);
  return [...groupBy(entries.toSorted(), folderOf)].flatMap(([folder, files]) =>
    folder === '' ? files : [styled('bold', folder), ...files.map((file) => `  ${file.slice(folder.length)}`)],
  );
}

export function classLines(view: ClassView, extras: Extras): Span[] {
  const facts = [view.name, `version ${view.version}`, ...(view.sourceFile ? [`from ${view.sourceFile}`] : [])];
  const lines: Span[] = [styled('bold', view.declaration), styled('dim', `  ${facts.join(', ')}`)];
  if (extras.verbose) lines.push(`  flags: ${view.flags.join(', ')}`);
  addAttributes(lines, view.attributes, '  ');
  if (view.fields.length > 0) lines.push('');
  for (const field of view.fields) {
    addHeading(lines, field, extras);
    addAttributes(lines, field.attributes, '    ');
  }
  for (const method of view.methods) addMethod(lines, method, extras);
  if (view.constants.length > 0) lines.push('', '  Constant pool:');
  for (const { index, kind, refers, value } of view.constants) {
    const parts = refers.map((each) => `#${each}`).join(' ');
    lines.push(`${`#${index}`.padStart(10)} ${kind.padEnd(18)} ${parts && `${parts.padEnd(13)} `}${plainText(value)}`);
  }
  lines.push('');
  return lines;
}

function addHeading(lines: Span[], member: MemberView, { verbose }: Extras): void {
  lines.push(styled('cyan', `  ${member.declaration}`));
  if (verbose) lines.push(`    descriptor: ${member.descriptor}`, `    flags: ${member.flags.join(', ') || 'none'}`);
}

function addMethod(lines: Span[], method: MethodView, extras: Extras): void {
  lines.push('');
  addHeading(lines, method, extras);
  if (extras.verbose && method.instructions.length > 0) {
    lines.push(`    stack: ${method.maxStack}, locals: ${method.maxLocals}`);
  }
  const graph = extras.flowOf?.(method);
  const headings = graph && blockHeadings(graph.flow);
  let line: number | undefined;
  for (const instruction of method.instructions) {
    const heading = headings?.get(instruction.offset);
    if (heading !== undefined) lines.push(styled('yellow', `    ${heading}`));
    if (extras.sourceLines && instruction.line !== undefined && instruction.line !== line) {
      line = instruction.line;
      lines.push(styled('dim', `    // ${line}: ${extras.sourceLines[line - 1]?.trim() ?? ''}`));
    }
    lines.push(instructionLine(instruction));
  }
  for (const { start, end, handler, type } of method.handlers) {
    lines.push(`    catches ${type ?? 'anything'} from ${start} to ${end}, at ${handler}`);
  }
  for (const { kind, owner, name, descriptor } of graph?.calls ?? []) {
    lines.push(`    calls ${owner}.${name}:${descriptor} (${kind})`);
  }
  addAttributes(lines, method.attributes, '    ');
}

function instructionLine({ offset, mnemonic, operands }: InstructionView): string {
  const start = `${String(offset).padStart(9)}: `;
  return operands.length === 0 ? start + mnemonic : `${start}${mnemonic.padEnd(15)} ${plainText(operands)}`;
}

function blockHeadings({ blocks, edges, loops }: ControlFlow): Map<number, string> {
  const exits = new Map(blocks.map(({ start }) => [start, [] as string[]]));
  for (const { from, to, kind, label = '', back } of edges) {
    const how = { next: 'next', jump: 'jump', case: `case ${label}`, exception: `catch ${label}` }[kind];
    exits.get(from)?.push(`${to} (${how}${back ? ', back' : ''})`);
  }
  const headers = new Set(loops.map(({ header }) => header));
  return new Map(
    blocks.map(({ start, depth, reachable }) => {
      const notes = [
        `block ${start}`,
        ...(headers.has(start) ? ['starts a loop'] : []),
        ...(depth > 0 ? [`in ${count(depth, 'loop')}`] : []),
        ...(reachable ? [] : ['unreachable']),
      ];
      return [start, `${notes.join(', ')} -> ${exits.get(start)?.join(', ') || 'exit'}`];
    }),
  );
}

function addAttributes(lines: Span[], attributes: AttributeView[], indent: string): void {
  for (const { name, lines: content } of attributes) {
    const texts = content.map(plainText);
    if (texts.length <= 1) {
      lines.push(indent + [name, ...texts].join(': '));
      continue;
    }
    lines.push(`${indent}${name}:`);
    for (const text of texts) lines.push(`${indent}  ${text}`);
  }
}
