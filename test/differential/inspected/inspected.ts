import { sameFiles, type Files } from '../../support/project-files';
import { oneIn, type Pick, type Subject } from '../subject';
import { EDITS, resolved, type EditName, type Model, type Shape } from './model';

/** Processors or macros, and the sources that they read. */
export interface Reader {
  scala?: string;
  dependencies?: string[];
  /** For the modules downstream of the tools. */
  javacOptions?: string[];
  tools(model: Model): Files;
  source(shape: Shape): string;
}

const times = (count: number, ...names: EditName[]) => Array.from({ length: count }, () => names).flat();

const GROWTH = [
  ...times(12, 'add a field'),
  ...times(4, 'change a request', 'change a parent'),
  ...times(3, 'label a field', 'quote a description', 'write a resource'),
  ...times(2, 'list a class or stop to', 'label a class', 'change a doc comment'),
];

/** An edit of a body compiles one source alone, which is when its reader meets the others as class files. */
const MENU = [
  ...(Object.keys(EDITS) as EditName[]),
  ...times(3, 'change a body'),
  ...times(1, 'add a field', 'label a field', 'label a class', 'rename parameters', 'write a resource'),
];

/** About seven classes in up to three modules, downstream of a module of processors or macros that describe them. */
export function inspected(reader: Reader) {
  return (pick: Pick): Subject => {
    const reads = { docs: oneIn(pick, 3), parameters: oneIn(pick, 3) };
    const model: Model = { modules: pick([1, 2, 2, 3]), shapes: [], resources: {}, separator: ',', reads };
    while (model.shapes.length < 7) EDITS['add a class'](model.shapes[0], model, pick);
    for (const name of GROWTH) EDITS[name](pick(model.shapes), model, pick);
    return subjectOf(model, reader);
  };
}

function subjectOf(model: Model, reader: Reader): Subject {
  const files = filesOf(model, reader);
  return {
    files,
    edited(pick) {
      for (;;) {
        const next = structuredClone(model);
        const [edit, shape] = [pick(MENU), pick(next.shapes)];
        EDITS[edit](shape, next, pick);
        const subject = subjectOf(next, reader);
        if (!sameFiles(files, subject.files)) return { subject, edit: `${edit}: ${shape.name}` };
      }
    },
  };
}

function filesOf(model: Model, reader: Reader): Files {
  const { scala, dependencies, javacOptions } = reader;
  const nameOf = (module: number) => (module < 0 ? 'tools' : `m${module}`);
  const suffix = scala ? 'scala' : 'java';
  const files = reader.tools(model);
  const modules = {};
  for (let module = -1; module < model.modules; module++) {
    const name = nameOf(module);
    const downstream = module >= 0 && { dependsOn: [nameOf(module - 1)], javacOptions };
    modules[name] = { sources: [name], resources: [`${name}-resources`], dependencies, ...downstream };
    // An emptied folder stays in the incremental build's project, so it must be in the clean one's too.
    files[`${name}/p/Idle${module + 1}.${suffix}`] = `package p;\nclass Idle${module + 1} {}\n`;
    files[`${name}-resources/${name}.txt`] = 'unread\n';
  }
  for (const [name, { module, text }] of Object.entries(model.resources))
    files[`${nameOf(module)}-resources/${name}`] = `${text}\n`;
  for (const shape of model.shapes)
    files[`${nameOf(shape.module)}/p/${shape.name}.${suffix}`] = reader.source(resolved(shape, model));
  return { 'spelter.json': `${JSON.stringify({ scala, modules })}\n`, ...files };
}

/** Joins those that are there. */
export function lines(...parts: (string | false | undefined)[]) {
  return `${parts.filter(Boolean).join('\n')}\n`;
}
