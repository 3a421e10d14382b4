import fs from 'node:fs';
import path from 'node:path';
import { messageOf, SpelterError } from '../model/errors';
import type { Module, Settings } from '../model/project';
import { type BuildTool, CONFIG_FILE, LIMITS } from './config-file';
import { explainIssues } from './config-issues';
import { modulesOf } from './config-modules';
import { configSchema } from './config-schema';
import { parseDocument } from './config-syntax';
import { decodeText } from './decode-text';

/** What a spelter.json says. One without `modules` leaves them to a build tool, or to the folders. */
export interface Configuration {
  settings: Settings;
  modules?: Module[];
  import?: BuildTool;
  scala?: string;
  javaHome?: string;
}

const REMEMBERED_PROJECTS = 32;
/** Valid while the file's bytes are the same: a configuration depends on nothing else but its folder, the key. */
const remembered = new Map<string, { bytes: Buffer; configuration: Configuration }>();

/** Gives nothing for a folder without a spelter.json. */
export function readConfiguration(root: string): Configuration | undefined {
  const bytes = readBytes(path.join(root, CONFIG_FILE));
  if (!bytes) return undefined;
  const known = remembered.get(root);
  if (known?.bytes.equals(bytes)) return known.configuration;

  const configuration = parseConfiguration(root, decodeText(bytes));
  if (remembered.size >= REMEMBERED_PROJECTS) remembered.clear();
  remembered.set(root, { bytes, configuration });
  return configuration;
}

export function parseConfiguration(root: string, text: string): Configuration {
  const { value, fault } = parseDocument(text);
  const parsed = configSchema.safeParse(value, { reportInput: true });
  if (!parsed.success) {
    const { at, message } = explainIssues(parsed.error.issues);
    throw fault(at, message);
  }
  const config = parsed.data;
  if (config.modules && config.import)
    throw fault(['import'], '"import" and "modules" exclude each other. Remove one.');
  const { strategy = 'precise', transitiveStep, recompileAllFraction, recompileOnMacroDef } = config;
  return {
    settings: { strategy, transitiveStep, recompileAllFraction, recompileOnMacroDef },
    modules: config.modules && modulesOf(root, config, fault),
    import: config.import,
    scala: config.scala,
    javaHome: config.javaHome,
  };
}

function readBytes(file: string): Buffer | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > LIMITS.bytes) throw new Error(`it is larger than ${LIMITS.bytes >> 20} MB`);
    return fs.readFileSync(file);
  } catch (error) {
    throw new SpelterError(`${CONFIG_FILE} can't be read: ${messageOf(error)}. Mend it, or move it away.`);
  }
}
