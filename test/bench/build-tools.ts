// The time of a first build and of a one-file edit in Spelter, beside `mvn compile` and a warm sbt, on one project that all three build.
// Each tool is timed as its user meets it: Spelter and Maven as whole commands, sbt at its open prompt.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import { maven, sbtArguments } from '../support/build-tools';

const CLI = path.resolve(import.meta.dirname, '../../dist/cli.js');
const SOURCES_PER_MODULE = 100;
const WARM_UP = 10;
const MEASURED = { spelter: 15, sbt: 15, maven: 5, first: 3 };

const MODULES = {
  model: {
    file: (n) => `model/src/main/java/bench/Part${n}.java`,
    text: (n, value) => `package bench;

public class Part${n} {
  public java.util.List<String> labels() {
    return java.util.stream.IntStream.range(0, weight()).mapToObj(i -> "part " + i).toList();
  }

  public int weight() {
    return ${value}${n > 0 ? ` + new Part${n >> 1}().labels().size()` : ''};
  }
}
`,
  },
  rules: {
    file: (n) => `rules/src/main/scala/bench/Rule${n}.scala`,
    text: (n, value) => `package bench

final case class Rule${n}(parts: List[Part${n}]) {
  def heavy: Map[Int, List[Part${n}]] = parts.filter(_.weight > ${value}).groupBy(_.weight)
  def total: Int = heavy.keys.sum${n > 0 ? ` + Rule${n >> 1}(Nil).total` : ''}
}
`,
  },
};

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-bench-'));
const env = {
  ...process.env,
  SPELTER_BUILD_CACHE: path.join(scratch, 'cache'),
  SPELTER_SERVER_FOLDER: path.join(scratch, 'server'),
};
let edits = 0;
try {
  const times = { spelter: await timeSpelter(), sbt: await timeSbt(), maven: await timeMaven() };
  console.log(`${2 * SOURCES_PER_MODULE} sources, ${os.availableParallelism()} cores. Median (least to most), in ms.`);
  console.table(
    Object.keys(MODULES).map((module) => {
      const median = (tool) => times[tool][module][times[tool][module].length >> 1];
      const spread = (tool) => `${median(tool)} (${times[tool][module][0]} to ${times[tool][module].at(-1)})`;
      const ratio = (tool) => Number((median(tool) / median('spelter')).toFixed(1));
      return {
        edit: module === 'model' ? 'Java' : 'Scala',
        ...{ Spelter: spread('spelter'), sbt: spread('sbt'), Maven: spread('maven') },
        ...{ 'sbt / Spelter': ratio('sbt'), 'Maven / Spelter': ratio('maven') },
      };
    }),
  );
  console.table(await timeFirstBuilds());
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

/** Each from a fresh copy, with no server and an empty build cache, and with the downloads that the edits needed. */
async function timeFirstBuilds() {
  const sbt = await sbtArguments();
  const commands = { maven: ['mvn', '-q', '-B', 'compile'], sbt: ['java', ...sbt, 'compile'] };
  return Object.entries(commands).map(([tool, [program, ...args]]) => {
    const [ours, theirs]: number[][] = [[], []];
    for (let round = 0; round <= MEASURED.first; round++) {
      const cwd = layOut(`first-${tool}-${round}`);
      fs.writeFileSync(path.join(cwd, 'spelter.json'), JSON.stringify({ import: tool }));
      const own = { ...env, SPELTER_BUILD_CACHE: path.join(cwd, '.cache') };
      const spelter = (command) => execFileSync(process.execPath, [CLI, command], { cwd, env: own, stdio: 'pipe' });
      const spelters = timeOf(() => spelter('build'));
      spelter('stop');
      const other = layOut(`first-${tool}-${round}-own`);
      const tools = timeOf(() => execFileSync(program, args, { cwd: other, stdio: 'pipe' }));
      // The first round fetches what this tool's import needs.
      if (round === 0) continue;
      ours.push(spelters);
      theirs.push(tools);
    }
    const median = (times) => times.sort((a, b) => a - b)[times.length >> 1];
    const spread = (times) => `${median(times)} (${times[0]} to ${times.at(-1)})`;
    const ratio = Number((median(ours) / median(theirs)).toFixed(2));
    return { 'first build': tool, Spelter: spread(ours), tool: spread(theirs), 'Spelter / tool': ratio };
  });
}

function timeOf(work) {
  const start = performance.now();
  work();
  return Math.round(performance.now() - start);
}

async function timeSpelter() {
  const root = layOut('spelter');
  const spelter = (...args) => execFileSync(process.execPath, [CLI, ...args], { cwd: root, env, stdio: 'pipe' });
  try {
    spelter('import', 'maven');
    return await measure(root, WARM_UP, MEASURED.spelter, () => spelter('build'));
  } finally {
    spelter('stop');
  }
}

async function timeSbt() {
  const root = layOut('sbt');
  const sbt = spawn('java', await sbtArguments(), { cwd: root, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = readline.createInterface({ input: sbt.stdout })[Symbol.asyncIterator]();
  async function compile() {
    sbt.stdin.write('compile\n');
    for (;;) {
      const { value, done } = await lines.next();
      if (done || value.includes('[error]')) throw new Error(`sbt failed: ${value}`);
      if (value.includes('[success]')) return;
    }
  }
  try {
    return await measure(root, WARM_UP, MEASURED.sbt, compile);
  } finally {
    sbt.stdin.end('exit\n');
    while (!(await lines.next()).done);
  }
}

async function timeMaven() {
  const root = layOut('maven');
  await maven(root, ['compile']);
  return measure(root, 0, MEASURED.maven, () =>
    execFileSync('mvn', ['-q', '-B', '--offline', 'compile'], { cwd: root }),
  );
}

/** Each edit changes a method's body to a text that no build has seen. Gives each module's times, sorted. */
async function measure(root, warmUp, rounds, build) {
  await build();
  const times = Object.fromEntries(Object.keys(MODULES).map((module) => [module, []]));
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const [module, { file, text }] of Object.entries(MODULES)) {
      const n = (round * 7) % SOURCES_PER_MODULE;
      fs.writeFileSync(path.join(root, file(n)), text(n, ++edits));
      const start = performance.now();
      await build();
      if (round >= warmUp) times[module].push(Math.round(performance.now() - start));
    }
  }
  for (const list of Object.values(times)) list.sort((a, b) => a - b);
  return times;
}

function layOut(name) {
  const root = path.join(scratch, name);
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  };
  const element = (tag, ...inner) => `<${tag}>${inner.join('')}</${tag}>`;
  const artifact = (coordinates) =>
    coordinates
      .split(':')
      .map((part, at) => element(['groupId', 'artifactId', 'version'][at], part))
      .join('');
  const pom = (module, ...inner) =>
    element('project', element('modelVersion', '4.0.0'), artifact(`bench:${module}:1`), ...inner);
  const properties = element('properties', element('maven.compiler.source', 17), element('maven.compiler.target', 17));
  const plugins = (...more) =>
    element(
      'build',
      element('plugins', element('plugin', artifact('org.apache.maven.plugins:maven-compiler-plugin:3.14.0')), ...more),
    );
  const compileGoal = element('executions', element('execution', element('goals', element('goal', 'compile'))));
  const dependencies = ['bench:model:1', 'org.scala-lang:scala-library:2.13.18'].map((found) =>
    element('dependency', artifact(found)),
  );

  write(
    'pom.xml',
    pom('all', element('packaging', 'pom'), element('modules', element('module', 'model'), element('module', 'rules'))),
  );
  write('model/pom.xml', pom('model', properties, plugins()));
  const scalaPlugin = element('plugin', artifact('net.alchim31.maven:scala-maven-plugin:4.10.0'), compileGoal);
  write('rules/pom.xml', pom('rules', properties, element('dependencies', ...dependencies), plugins(scalaPlugin)));
  write('project/build.properties', 'sbt.version=1.13.0');
  write(
    'build.sbt',
    'ThisBuild / scalaVersion := "2.13.18"\nlazy val model = project\nlazy val rules = project.dependsOn(model)\n',
  );
  for (const { file, text } of Object.values(MODULES))
    for (let n = 0; n < SOURCES_PER_MODULE; n++) write(file(n), text(n, 0));
  return root;
}
