import { readFileSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { isReportPage, reportPageOf } from '../insight/report-page';
import { messageOf, SpelterError } from '../model/errors';
import { writeOwnFile } from '../store/own-files';
import type { Context } from './context';

/** So that a slip of the hand overwrites no source. */
export function checkPageName(out: string): void {
  if (/\.html?$/i.test(out)) return;
  throw new SpelterError(`A report is a web page. Give --out a name that ends in .html, not "${out}".`);
}

/** Writes the explorer, with a snapshot inside it, as one file. Gives its path. */
export async function writeReportPage(context: Context, snapshot: string, out: string): Promise<string> {
  const bundle = (type: string) =>
    fs.readFile(path.join(context.services.engines.installation, 'webview', `report.${type}`), 'utf8');
  const name = path.basename(context.root);
  const page = reportPageOf({ name, snapshot, script: await bundle('js'), style: await bundle('css') });
  return writeAskedFile(context, '--out', out, page, isReportPage);
}

/** Writes the file that an option names, in place of nothing but an earlier one of its kind. Gives its path. */
export function writeAskedFile(
  context: Context,
  option: string,
  out: string,
  text: string,
  isOwn: (text: string) => boolean,
): string {
  const file = context.resolve(out);
  try {
    writeOwnFile(file, text, (found) => isOwn(readFileSync(found, 'utf8')));
  } catch (error) {
    if (error instanceof SpelterError) throw error;
    throw new SpelterError(`Could not write ${out} (${messageOf(error)}). Give ${option} another place.`);
  }
  return file;
}
