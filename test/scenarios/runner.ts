// Plays scenarios: files that describe a project, edits to it, and what each build must give. See README.md.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Jar } from '../../extension/archive/jar';
import { loadProject } from '../../extension/project/load';
import { filesUnder } from '../../extension/store/walk';

export const WORKER_FOLDER = path.resolve(import.meta.dirname, '../../dist/worker');
export const CASES = path.join(import.meta.dirname, 'cases');
/** In a tiny project, compiling everything is cheap and hides faults. These make it show. */
const BYSTANDERS = 12;

export function scenarioNames(folder = '') {
  return filesUnder(path.join(CASES, folder))
    .map((file) => path.relative(CASES, file).replace(/\.scenario$/, ''))
    .sort();
}

export function scenarioText(name) {
  return fs.readFileSync(path.join(CASES, `${name}.scenario`), 'utf8');
}

/**
 * Rejects at the first step that doesn't hold. `adapt` may change the project before each build. With `verifyAll`, each
 * build after the first is also compared with a clean one.
 */
export async function play(text, engine, { adapt = (project) => project, verifyAll = false } = {}) {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-scenario-')));
  const env = { ...process.env, SPELTER_BUILD_CACHE: path.join(scratch, 'cache') };
  const game = { root: path.join(scratch, 'project'), engine, env, adapt, verifyAll, report: undefined };
  try {
    for (const step of parse(text)) {
      const act = STEPS[step.verb] ?? (() => 'there is no such step');
      const fault = await act(game, step.words, step.text);
      if (fault) throw new Error(`line ${step.line}, "${[step.verb, ...step.words].join(' ')}": ${fault}`);
    }
  } finally {
    removeScratch(scratch, game.root);
  }
}

/** On Windows, the project's folder stays for as long as a worker runs in it. All that it holds must go. */
function removeScratch(scratch, root) {
  for (const name of fs.existsSync(root) ? fs.readdirSync(root) : [])
    fs.rmSync(path.join(root, name), { recursive: true });
  try {
    fs.rmSync(scratch, { recursive: true, force: true });
  } catch (error) {
    if (error.code !== 'EBUSY') throw error;
  }
}

function parse(text) {
  const steps = [];
  for (const [index, line] of text.trimEnd().split('\n').entries()) {
    const file = /^-- (\S.*) --$/.exec(line)?.[1];
    const [verb, ...words] = file ? ['write', file] : line.startsWith('> ') ? line.slice(2).trim().split(/\s+/) : [];
    if (verb) steps.push({ line: index + 1, verb, words, text: '' });
    else if (steps.length > 0) steps.at(-1).text += `${line}\n`;
  }
  return steps;
}

/** Each gives what went wrong, or nothing. */
const STEPS = {
  write: ({ root }, [file], text) => write(path.join(root, file), text),
  delete: ({ root }, files) => files.forEach((file) => fs.rmSync(path.join(root, file), { recursive: true })),
  jar: ({ root }, [jar, folder]) => packJar(path.join(root, jar), path.join(root, folder)),
  builds: async (game) => (await build(game)) ?? (game.report.ok ? undefined : said(game, 'error')),
  fails: async (game, words) =>
    (await build(game)) ?? (game.report.ok ? 'the build passed' : expectSaid(game, 'error', words, true)),
  verifies: (game) => verify(game),
  warns: (game, words) => expectSaid(game, 'warning', words, true),
  'never-warns': (game, words) => expectSaid(game, 'warning', words, false),
  has: (game, [product]) => (holds(game, product) ? undefined : 'no output holds it'),
  lacks: (game, [product]) => (holds(game, product) ? 'it is still there' : undefined),
  prints: ({ root, report }, [main, ...expected]) => {
    const classpath = report.modules.flatMap((module) => module.classpath).map((entry) => path.resolve(root, entry));
    const options = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-cp', classpath.join(path.delimiter)];
    const { stdout, stderr, status } = spawnSync('java', [...options, main], { encoding: 'utf8' });
    const printed = stdout.trim().split(/\s+/).join(' ');
    return status === 0 && printed === expected.join(' ') ? undefined : `it printed "${printed}" ${stderr}`;
  },
  'compiled-only': ({ report }, allowed) => {
    const needless = compiledIn(report).filter((source) => !allowed.includes(source.path));
    return needless.length > 0 ? `also compiled ${JSON.stringify(needless)}` : undefined;
  },
  because: ({ report }, [file, kind]) => {
    const reasons = reasonsFor(file, report);
    return reasons.some((reason) => reason.kind === kind) ? undefined : `its reasons are ${JSON.stringify(reasons)}`;
  },
  cites: ({ root, report }, [file, ...words]) => {
    const [reason] = reasonsFor(file, report);
    const line = fs.readFileSync(path.join(root, file), 'utf8').split('\n')[(reason?.line ?? 0) - 1];
    return line?.includes(words.join(' ')) ? undefined : `${JSON.stringify(reason)} cites "${line}"`;
  },
  blames: ({ report }, [file, ...words]) => {
    const reasons = JSON.stringify(reasonsFor(file, report));
    return reasons.includes(words.join(' ')) ? undefined : `its reasons are ${reasons}`;
  },
};

function reasonsFor(file, report) {
  return compiledIn(report).flatMap((source) => (source.path === file ? source.reasons : []));
}

async function requestOf({ root, env, adapt }) {
  addBystanders(await loadProject(root, { env }));
  return { project: adapt(await loadProject(root, { env })), env, trigger: 'terminal' };
}

async function build(game) {
  if (game.verifyAll && game.report) return verify(game);
  game.report = await game.engine.build(await requestOf(game));
  return compiledIn(game.report).some(({ reasons }) => reasons.length === 0) ? 'a source has no reason' : undefined;
}

async function verify(game) {
  const { build, differences } = await game.engine.verify(await requestOf(game));
  game.report = build;
  return differences.length > 0 ? `a clean build differs: ${JSON.stringify(differences)}` : undefined;
}

function compiledIn(report) {
  return report.modules.flatMap((module) => module.waves).flatMap((wave) => wave.sources);
}

function said({ report }, wanted) {
  const found = report.diagnostics.filter(({ severity }) => severity === wanted);
  return found.map((each) => `${each.path}: ${each.message}`).join(' | ');
}

function expectSaid(game, severity, words, expected) {
  return said(game, severity).includes(words.join(' ')) === expected ? undefined : `it said "${said(game, severity)}"`;
}

function holds({ root, report }, product) {
  return report.modules.some((module) => {
    const output = path.resolve(root, module.output);
    if (!fs.existsSync(output)) return false;
    return output.endsWith('.jar')
      ? Jar.openSync(output).entries.has(product)
      : fs.existsSync(path.join(output, product));
  });
}

function addBystanders({ modules }) {
  for (const { name, sources } of modules) {
    const folder = path.join(sources[0], `bystanders_${name.replace(/\W/g, '_')}`);
    if (fs.existsSync(folder)) continue;
    const suffix = sources.flatMap((each) => filesUnder(each)).some((file) => file.endsWith('.scala'))
      ? 'scala'
      : 'java';
    for (let n = 1; n <= BYSTANDERS; n++) {
      write(path.join(folder, `Idle${n}.${suffix}`), `package ${path.basename(folder)};\nclass Idle${n} {}\n`);
    }
  }
}

/** Files that aren't Java go into the jar as they are. */
function packJar(jar, folder) {
  const classes = `${jar}.classes`;
  const sources = filesUnder(folder).filter((file) => file.endsWith('.java'));
  fs.cpSync(folder, classes, { recursive: true, filter: (file) => !file.endsWith('.java') });
  const quick = '-J-XX:TieredStopAtLevel=1';
  const runs = [
    spawnSync('javac', [quick, '-proc:none', '-d', classes, ...sources], { encoding: 'utf8' }),
    spawnSync('jar', [quick, 'cf', jar, '-C', classes, '.'], { encoding: 'utf8' }),
  ];
  fs.rmSync(classes, { recursive: true });
  return runs.find(({ status }) => status !== 0)?.stderr;
}

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}
