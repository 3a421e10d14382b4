import { groupBy, getOrCreate } from '../model/collections';
import type { ProjectAnalysis, Source } from '../model/source';
import { catalogueOf, type Entry } from './catalogue';
import { compareText } from './collections';

export const GRAPH_FORMATS = ['json', 'dot', 'mermaid', 'text'] as const;
export const GRAPH_LEVELS = ['modules', 'packages', 'sources'] as const;

export interface GraphOptions {
  format: (typeof GRAPH_FORMATS)[number];
  /** `sources` by default. The text dump always tells of sources. */
  level?: (typeof GRAPH_LEVELS)[number];
  libraries?: boolean;
  /** Only these modules' sources, and what they depend on. */
  modules?: readonly string[];
}

export interface ExportedGraph {
  nodes: { id: string; kind: 'module' | 'package' | 'source' | 'library'; name: string; module?: string }[];
  /** From the user to the used. `references` counts pairs of a source and a class. */
  edges: { from: string; to: string; kind: 'inheritance' | 'member-reference'; references: number }[];
}

/** The whole text, which ends in a line break. */
export function exportGraph(analysis: ProjectAnalysis, options: GraphOptions): string {
  if (options.format === 'text') return textOf(dumpOf(analysis, options));
  const graph = graphOf(analysis, options);
  if (options.format === 'json') return textOf([JSON.stringify(graph, undefined, 2)]);
  return textOf(options.format === 'dot' ? dotOf(graph) : mermaidOf(graph));
}

export function graphOf(
  analysis: ProjectAnalysis,
  { level = 'sources', libraries, modules }: Omit<GraphOptions, 'format'>,
): ExportedGraph {
  const catalogue = catalogueOf(analysis);
  const nodes = new Map<string, Node>();
  const edges = new Map<string, ExportedGraph['edges'][number]>();
  const add = (node: Node) => getOrCreate(nodes, node.id, () => node).id;
  for (const entry of catalogue.entries.filter(({ module }) => modules?.includes(module.name) ?? true)) {
    const from = add(nodeOf(entry, level));
    for (const { to: target, library, inherits } of catalogue.referencesFrom(entry)) {
      if (!target && !libraries) continue;
      const to = add(
        target ? nodeOf(target, level) : { id: `library:${library ?? ''}`, kind: 'library', name: library ?? '' },
      );
      if (to === from) continue;
      const kind = inherits ? ('inheritance' as const) : ('member-reference' as const);
      getOrCreate(edges, [from, to, kind].join('\0'), () => ({ from, to, kind, references: 0 })).references++;
    }
  }
  return {
    nodes: [...nodes.values()].sort((a, b) => compareText(a.id, b.id)),
    edges: [...edges].sort(([a], [b]) => compareText(a, b)).map(([, edge]) => edge),
  };
}

type Node = ExportedGraph['nodes'][number];

function nodeOf({ module: { name: module }, packageName, source }: Entry, level: GraphOptions['level']): Node {
  if (level === 'modules') return { id: `module:${module}`, kind: 'module', name: module };
  if (level === 'packages')
    return {
      id: `package:${module}:${packageName}`,
      kind: 'package',
      name: packageName || '(default package)',
      module,
    };
  return { id: `source:${module}:${source.path}`, kind: 'source', name: source.path, module };
}

/** Nodes go by number in DOT and in Mermaid, so that users' text stands only in labels. */
function numbered({ nodes, edges }: ExportedGraph) {
  const keys = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const keyOf = (id: string) => keys.get(id) ?? '';
  return {
    groups: [
      ...groupBy(
        nodes.map((node) => ({ ...node, key: keyOf(node.id) })),
        ({ module }) => module,
      ),
    ],
    arrows: edges.map(({ from, to, kind }) => ({ from: keyOf(from), to: keyOf(to), inherits: kind === 'inheritance' })),
  };
}

function dotOf(graph: ExportedGraph): string[] {
  // Graphviz reads entities in any label, and backslashes as its own escapes.
  const quoted = (text: string) => `"${printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  const { groups, arrows } = numbered(graph);
  return [
    'digraph spelter {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...groups.flatMap(([module, nodes], index) => {
      const lines = nodes.map(
        ({ key, name, kind }) => `  ${key} [label=${quoted(name)}${kind === 'library' ? ', style=dashed' : ''}];`,
      );
      return module === undefined
        ? lines
        : [`  subgraph cluster_${index} {`, `    label=${quoted(module)};`, ...lines.map((line) => `  ${line}`), '  }'];
    }),
    ...arrows.map(({ from, to, inherits }) => `  ${from} -> ${to}${inherits ? ' [arrowhead=empty, style=bold]' : ''};`),
    '}',
  ];
}

function mermaidOf(graph: ExportedGraph): string[] {
  // A Mermaid label is HTML and Markdown at once, so all but plain characters go by number.
  const quoted = (text: string) =>
    `"${text.replace(/[^\p{L}\p{N} ./-]/gu, (mark) => `#${mark.codePointAt(0) ?? 0};`)}"`;
  const { groups, arrows } = numbered(graph);
  return [
    'flowchart LR',
    ...groups.flatMap(([module, nodes], index) => {
      const lines = nodes.map(({ key, name, kind }) =>
        kind === 'library' ? `  ${key}[(${quoted(name)})]` : `  ${key}[${quoted(name)}]`,
      );
      return module === undefined
        ? lines
        : [`  subgraph m${index}[${quoted(module)}]`, ...lines.map((line) => `  ${line}`), '  end'];
    }),
    ...arrows.map(({ from, to, inherits }) => `  ${from} ${inherits ? '==>' : '-->'} ${to}`),
  ];
}

function dumpOf(analysis: ProjectAnalysis, { modules }: GraphOptions): string[] {
  return [...groupBy(catalogueOf(analysis).entries, ({ module }) => module)]
    .filter(([{ name }]) => modules?.includes(name) ?? true)
    .flatMap(([{ name, upstream }, entries]) => [
      `module ${name}${upstream.length > 0 ? ` (after ${upstream.join(', ')})` : ''}`,
      ...entries.flatMap(({ source }) => dumpOfSource(source)),
    ])
    .map(printable);
}

function dumpOfSource({ path, classes, inherits, refers, names, products }: Source): string[] {
  const list = (label: string, items: string[]) => (items.length === 0 ? [] : [`    ${label}: ${items.join(', ')}`]);
  return [
    `  source ${path}`,
    ...list('inherits', inherits),
    ...list(
      'refers to',
      refers.filter((name) => !inherits.includes(name)),
    ),
    ...list('uses names', names),
    ...list(
      'products',
      products.map((product) => product.path),
    ),
    ...classes.flatMap((api) => [
      `    class ${api.name}`,
      ...api.names.flatMap(({ name, scope, hash, signatures }) => [
        `      ${hash} ${name}${scope === 'regular' ? '' : ` (${scope})`}`,
        ...signatures.map((signature) => `        ${signature}`),
      ]),
    ]),
  ];
}

/** A line break or a terminal's escape code in a file's name must not act as one. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function textOf(lines: string[]): string {
  return `${lines.join('\n')}\n`;
}
