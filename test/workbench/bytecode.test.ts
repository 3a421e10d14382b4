import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { writeJar } from '../../extension/archive/write-jar';
import { javac, zooSources } from '../support/java-tools';
import { ExplorerPage } from './harness/explorer';
import { Scratch } from './harness/scratch';
import { Workbench } from './harness/workbench';

const scratch = new Scratch();
const sources = zooSources();
const folder = scratch.write('park', {
  'spelter.json': JSON.stringify({
    modules: { app: { sources: ['src'], classpath: ['lib/zoo-1.0.jar'], javacOptions: ['-g'], output: 'classes' } },
  }),
  'src/park/Keeper.java': `package park;

import java.util.List;
import zoo.Flow;

public class Keeper {
  private final Flow flow = new Flow();

  public int feed(List<String> portions) {
    int fed = 0;
    for (String portion : portions) {
      try {
        fed += Integer.parseInt(portion);
      } catch (NumberFormatException e) {
        System.err.println("Skipped " + portion);
      }
    }
    portions.forEach(portion -> flow.run());
    return fed + flow.parse(portions);
  }
}
`,
  'src/park/Visitor.java': 'package park;\n\nclass Visitor {\n  String sign = new zoo.Flow().name(1);\n}\n',
  'src/park/Day.java': 'package park;\n\nclass Day {\n  int fed = new Keeper().feed(null);\n}\n',
  'broken.class': 'no class',
});
let bench: Workbench;

const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 60_000, interval: 100 });
const at = (selector: string) => bench.webview().locator(selector);
const textOf = (selector: string) => async () => (await at(selector).allInnerTexts()).join('\n');
const row = (name: string | RegExp) => bench.webview().getByRole('treeitem', { name }).first();
const tab = (name: string) => bench.webview().getByRole('tab', { name });

async function openFile(file: string) {
  await bench.run('View: Close All Editors');
  await bench.run('Go to File...');
  await bench.page.keyboard.insertText(path.join(folder, file));
  await bench.pick(path.basename(file));
}

/** Every view must suit assistive tools. With SPELTER_SCREENSHOTS naming a folder, it is pictured in both themes. */
async function look(name: string) {
  expect.soft(await new ExplorerPage(bench.webview()).accessibilityFaults()).toEqual([]);
  const pictures = process.env.SPELTER_SCREENSHOTS;
  if (!pictures) return;
  for (const theme of ['light', 'dark'] as const) {
    await bench.setTheme(theme);
    await at(`body.vscode-${theme}`).waitFor();
    await bench.screenshot(path.join(pictures, `${name}-${theme}.png`));
    expect.soft(await new ExplorerPage(bench.webview()).accessibilityFaults()).toEqual([]);
  }
}

beforeAll(async () => {
  const first = javac(path.join(scratch.root, 'first'), sources, ['-g']);
  first.set('META-INF/MANIFEST.MF', Buffer.from('Manifest-Version: 1.0\nTitle: <img src=x onerror=alert(1)>\n'));
  writeJar(path.join(folder, 'lib/zoo-1.0.jar'), first);
  writeJar(
    path.join(folder, 'lib/zoo-1.0-sources.jar'),
    new Map([['zoo/Flow.java', Buffer.from(sources['zoo/Flow.java'])]]),
  );
  const later = {
    ...sources,
    'zoo/Flow.java': sources['zoo/Flow.java'].replace('String name(int code)', 'CharSequence name(int code)'),
    'zoo/Gate.java': 'package zoo; public interface Gate {}',
  };
  writeJar(path.join(folder, 'lib/zoo-1.1.jar'), javac(path.join(scratch.root, 'later'), later));
  bench = await Workbench.start({ folder });
  await bench.build();
});

afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await bench.keepEvidence(task.name);
});

afterAll(async () => {
  await bench?.stop();
  scratch.dispose();
});

test('Show Bytecode marks the instructions of a source line', async () => {
  await bench.open('src/park/Keeper.java', 13);
  await bench.run('Spelter: Show Bytecode');
  await eventually(textOf('.run.marked')).toMatch(
    /fed \+= Integer.*invokestatic\s+#\d+ Integer\.parseInt\(String\): int/s,
  );
  await look('beside');
});

test('a class shows its members, constants and name hashes', async () => {
  await openFile('classes/park/Keeper.class');
  await eventually(textOf('.declarations li')).toContain('public int feed(List<String>)');
  await look('class');
  await row('Name hashes').click();
  await eventually(textOf('.names tr')).toMatch(/^feed\s.*\s[\da-f]{8}\s+Day\.java:4/ms);
  await look('names');
  await row(/^feed/).click();
  await at('.handlers').waitFor();
  await look('listing');
  await at('.instruction:has-text("parseInt") .to-constant').click();
  await eventually(textOf('.constant.marked')).toContain('java/lang/Integer.parseInt');
  await look('pool');
});

test('a method has a control-flow graph with its loop and exception edge', async () => {
  await row(/^feed/).click();
  await tab('Control flow').click();
  await eventually(() => at('.edge.back').count()).toBe(1);
  await eventually(() => at('.edge.exception text').allTextContents()).toEqual(['NumberFormatException']);
  await look('flow');
  await at('.block:has-text("parseInt")').click();
  await eventually(textOf('.instruction.marked')).toContain('iload_2');
});

test('links lead to a lambda, into a library with its sources, to the JDK, and back', async () => {
  await at('.instruction .link:has-text("lambda$feed$0")').click();
  await eventually(textOf('h1')).toContain('lambda$feed$0');
  await at('.instruction .link:has-text("Flow.run")').click();
  await eventually(textOf('.source-line')).toContain('ArrayList::new');
  await eventually(textOf('.location')).toContain('zoo-1.0.jar');

  await tab('Calls').click();
  await bench.webview().getByRole('button', { name: 'Calls of forEach' }).click();
  await eventually(textOf('.calls ul ul')).toContain('Objects.requireNonNull');
  await look('calls');
  // List only inherits the method.
  await at('.call .link:has-text("List.forEach")').click();
  await eventually(textOf('.location')).toMatch(/java\.base\s*java\/lang\/Iterable\.class/);
  await at('vscode-button[title="Back"]').click();
  await eventually(textOf('h1')).toBe('run');
});

test('an open class follows a build', async () => {
  await openFile('classes/park/Day.class');
  await eventually(textOf('.declarations')).toContain('int fed');
  bench.edit('src/park/Day.java', 'int fed', 'long meals');
  await bench.build();
  await eventually(textOf('.declarations')).toContain('long meals');
});

test('a jar has a tree that can be searched, and its text stays text', async () => {
  await openFile('lib/zoo-1.0.jar');
  await eventually(textOf('.resource')).toContain('<img src=x');
  await look('jar');
  await bench.webview().getByRole('textbox', { name: 'Search the jar' }).fill('zoo.box');
  await eventually(textOf('[role=treeitem]')).not.toContain('Flow');
  await bench.page.keyboard.press('Enter');
  await eventually(textOf('.heading .declaration')).toContain('abstract class Box<T extends Number & Comparable<T>>');
  await look('jar-class');
});

test('two versions of a jar show their difference, and what the upgrade would compile', async () => {
  await bench.run('Spelter: Compare API with Another Version…');
  await bench.pick('zoo-1.1.jar');
  await eventually(textOf('.upgrade')).toMatch(/would compile 1 of 3 sources\s+Visitor\.java:4 uses Flow\.name/);
  await eventually(() => at('.change.added').allInnerTexts()).toEqual([
    'public java.lang.CharSequence name(int)',
    'public interface zoo.Gate',
  ]);
  await look('difference');
});

test('a damaged class says where, and shows once it is whole', async () => {
  await openFile('broken.class');
  await eventually(textOf('[role=alert]')).toMatch(/broken\.class is damaged at offset 0/);
  fs.copyFileSync(path.join(folder, 'classes/park/Keeper.class'), path.join(folder, 'broken.class'));
  await eventually(textOf('h1')).toBe('Keeper');
});
