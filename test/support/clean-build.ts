import fs from 'node:fs';
import path from 'node:path';
import { Jar } from '../../extension/archive/jar';
import { sameProduct } from '../../extension/engine/verify-product';
import type { BuildReport } from '../../extension/model/report';

export type BuildResult = ReturnType<typeof resultOf>;

/** What a build left: its verdict, its messages, and every file in its outputs. */
export function resultOf(root: string, report: BuildReport) {
  const said = (severity: string) =>
    report.diagnostics
      .filter((diagnostic) => diagnostic.severity === severity && diagnostic.path !== '')
      .map(({ path, line, message }) => `${path}:${line}: ${message}`);
  const products = new Map(
    (report.ok ? report.modules : []).flatMap(({ name, output }) =>
      filesIn(path.resolve(root, output)).map(([file, bytes]) => [`${name}/${file}`, bytes] as const),
    ),
  );
  return { report, errors: said('error'), warnings: said('warning'), products };
}

/** Java's class files must be equal byte for byte. Scala's may differ as `spelter verify` allows. */
export function differencesBetween(incremental: BuildResult, clean: BuildResult): string[] {
  if (incremental.report.ok !== clean.report.ok) {
    return [clean.report.ok ? `False error: ${incremental.errors[0]}` : `Missed error: ${clean.errors[0]}`];
  }
  // A build that fails stops early, so it need not have reached every error or warning.
  if (!clean.report.ok) return [];

  const warnings = [
    ...without(clean.warnings, incremental.warnings).map((warning) => `Missed warning: ${warning}`),
    ...without(incremental.warnings, clean.warnings).map((warning) => `Stale warning: ${warning}`),
  ];
  const products = [...new Set([...incremental.products.keys(), ...clean.products.keys()])].flatMap((file) => {
    const [ours, theirs] = [incremental.products.get(file), clean.products.get(file)];
    if (!ours || !theirs) return `${ours ? 'Surplus' : 'Missing'} product: ${file}`;
    const isScala = file.endsWith('.tasty') || theirs.includes('.scala');
    const read = (product: string) => clean.products.get(file.replace(/\/.*/, '/') + product);
    return ours.equals(theirs) || (isScala && sameProduct(file, ours, theirs, read))
      ? []
      : `Different product: ${file}`;
  });
  return [...warnings, ...products];
}

function filesIn(output: string): [string, Buffer][] {
  if (!fs.existsSync(output)) return [];
  if (fs.statSync(output).isFile()) {
    const jar = Jar.openSync(output);
    return [...jar.entries.keys()]
      .filter((name) => !name.endsWith('/'))
      .map((name) => [name, Buffer.from(jar.read(name))]);
  }
  return (fs.readdirSync(output, { recursive: true }) as string[])
    .filter((name) => fs.statSync(path.join(output, name)).isFile())
    .map((name) => [name, fs.readFileSync(path.join(output, name))]);
}

/** Counts repeats. */
function without(items: string[], removed: string[]) {
  const left = [...removed];
  return items.filter((item) => !left.includes(item) || !left.splice(left.indexOf(item), 1));
}
