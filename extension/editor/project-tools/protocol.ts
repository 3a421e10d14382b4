import type { Question } from '../../insight/questions';
import type { BuildTool } from '../../project/config-file';
import type { Initialised } from '../../project/init';
import type { LoadedProject } from '../../project/load';
import type { Documentation } from '../../project/tools/doc';
import type { Launch } from '../../project/tools/launch';
import type { MainClass } from '../../project/tools/run';
import type { Target } from '../engine-protocol';

/** Builds that are not the project's own: another tool's, or those of a replay. */
export type Guest = 'zinc' | 'replay';

/** What the commands of this folder ask of the engine's thread. */
export interface ToolMethods {
  init: { params: Target; result: Initialised };
  /** Without asking any tool. `current` is the one that the last import came from. */
  buildTools: { params: Target; result: { tools: BuildTool[]; current?: BuildTool } };
  import: { params: Target & { tool: BuildTool }; result: { origin: LoadedProject['origin']['kind']; modules: number } };
  mainClasses: { params: Target; result: MainClass[] };
  runLaunch: { params: Target & { main: MainClass; args: string[] }; result: Launch };
  consoleLaunch: { params: Target & { module: string }; result: Launch };
  doc: { params: Target & { module: string }; result: Documentation };
  /** Reads analyses in turn, in place of any read before. The stamp is for `followZinc`. */
  readZinc: { params: Target & { locations: string[] }; result: { stamp: string } };
  /** Answers when the analyses at the location have changed, and have been read again. */
  followZinc: { params: Target & { location: string; stamp: string }; result: { stamp: string } };
  readReplay: { params: Target; result: null };
  askGuest: { params: Target & { guest: Guest; question: Question }; result: unknown };
}
