import type { Question } from '../../insight/questions';
import type { Strategy } from '../../model/project';
import type { BuildTool } from '../../project/config-file';
import type { Initialised } from '../../project/init';
import type { LoadedProject } from '../../project/load';
import type { Documentation } from '../../project/tools/doc';
import type { Launch } from '../../project/tools/launch';
import type { MainClass } from '../../project/tools/run';
import type { Target } from '../target';

/** Builds that are not the project's own: another tool's, or those of a replay. */
export type Guest = 'zinc' | 'replay';

/** Using a module builds it, and a build by another strategy would start afresh. */
export type Use = Target & { strategy?: Strategy };

/** What the commands of this folder ask of the engine's thread. */
export interface ToolMethods {
  init: { params: Target; result: Initialised };
  /** Without asking any tool. `current` is the one that the last import came from. */
  buildTools: { params: Target; result: { tools: BuildTool[]; current?: BuildTool } };
  import: {
    params: Target & { tool: BuildTool };
    result: { origin: LoadedProject['origin']['kind']; modules: number };
  };
  mainClasses: { params: Target; result: MainClass[] };
  runLaunch: { params: Use & { main: MainClass; args: string[] }; result: Launch };
  consoleLaunch: { params: Use & { module: string }; result: Launch };
  doc: { params: Use & { module: string }; result: Documentation };
  /** Reads analyses in turn, in place of any read before. The stamp is for `followZinc`. */
  readZinc: { params: Target & { locations: string[] }; result: { stamp: string } };
  /** Answers when the analyses at the location have changed, and have been read again. */
  followZinc: { params: Target & { location: string; stamp: string }; result: { stamp: string } };
  readReplay: { params: Target; result: null };
  askGuest: { params: Target & { guest: Guest; question: Question }; result: unknown };
}
