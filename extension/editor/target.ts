import type { Environment } from '../model/project';

export interface Target {
  root: string;
  env: Environment;
}
