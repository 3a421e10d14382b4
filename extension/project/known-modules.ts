import { SpelterError } from '../model/errors';
import type { Environment, Module } from '../model/project';
import { readConfiguration } from './config';
import { readImport } from './imports/records';

/** A project's modules as far as they are known without asking a build tool. None, if its description is faulty. */
export function knownModules(root: string, env: Environment): Module[] {
  try {
    return readConfiguration(root)?.modules ?? readImport(root, env)?.modules ?? [];
  } catch (error) {
    if (error instanceof SpelterError) return [];
    throw error;
  }
}
