import { NotificationType } from 'vscode-jsonrpc/node';
import type { Estimate } from '../insight/estimate';
import type { Question } from '../insight/questions';
import type { Question as InspectQuestion } from '../inspect/questions';
import type { Diagnostic } from '../model/diagnostic';
import type { Environment, Strategy } from '../model/project';
import type { BuildEvent, BuildSummary, ModuleReport, Trigger, VerifyReport } from '../model/report';
import type { ToolMethods } from './project-tools/protocol';
import type { Target } from './target';
import type { TestMethods, TestProgress } from './tests/protocol';

/** All that the extension host can ask of the engine's thread. A method's name fixes its parameters and its result. */
export interface Methods extends ToolMethods, TestMethods {
  structure: { params: Target; result: ProjectStructure };
  warmUp: { params: Target; result: null };
  build: { params: Target & BuildOptions; result: BuildDigest };
  verify: { params: Target & BuildOptions & { againstTool: boolean }; result: { build: BuildDigest } & Verdict };
  clean: { params: Target; result: null };
  /** Reads `.spelter/` afresh, and forgets whatever was worked out from it. */
  history: { params: Target; result: History };
  ask: { params: Target & { question: Question }; result: unknown };
  /** `text` is the source as it stands in its editor. */
  costs: { params: Target & { source: string; text: string }; result: MemberCost[] };
  /** What building the edits since the last build would cost. `unsaved` has the paths and texts of edited documents. */
  estimate: { params: Target & { unsaved: [string, string][] }; result: Estimate };
  dismiss: { params: Target & { id: string; isDismissed: boolean }; result: null };
  /** Without a `root`, no project is consulted. */
  inspect: { params: Partial<Target> & { env: Environment; question: InspectQuestion }; result: unknown };
  dispose: { params: object; result: null };
}

export type Method = keyof Methods;
export type Params<M extends Method> = Methods[M]['params'];
export type Result<M extends Method> = Methods[M]['result'];

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export type Progress = BuildEvent | TestProgress | { kind: 'loading'; text: string };

/** Every request carries a number, which its progress and its cancellation quote. */
export interface Envelope<M extends Method> {
  call: number;
  params: Params<M>;
}
export const PROGRESS = new NotificationType<{ call: number; progress: Progress }>('progress');

/** The error code under which a `SpelterError` crosses. Any other error is a fault of ours, and brings its stack. */
export const USER_ERROR = 1;
export const INTERNAL_ERROR = 2;

export type Verdict = Pick<VerifyReport, 'differences' | 'against'>;

export interface BuildOptions {
  trigger: Trigger;
  /** In milliseconds since 1970. A job may have waited for another from one to the other. */
  askedAt?: number;
  startedAt?: number;
  modules?: string[];
  strategy?: Strategy;
  rebuild?: boolean;
}

export interface ProjectStructure {
  /** What describes the project: `spelter.json`, `folders`, or a build tool. */
  origin: string;
  buildFiles: string[];
  modules: ModuleStructure[];
}

export interface ModuleStructure {
  name: string;
  scala?: string;
  dependsOn: string[];
  /** Absolute paths of the source and resource folders that exist. */
  folders: string[];
}

/** What the editor shows of a report. The whole of one can be megabytes, which the main thread is spared. */
export interface BuildDigest {
  id: number;
  startedAt: string;
  ms: number;
  /** When it began to read the sources, in milliseconds since 1970. */
  readAt: number;
  outcome: BuildSummary['outcome'];
  headline: string;
  modules: ModuleDigest[];
  diagnostics: Diagnostic[];
  /** The waves, with a reason for each source, as lines for the log. */
  account: string[];
}

export interface ModuleDigest extends Pick<ModuleReport, 'name' | 'outcome' | 'sourceCount'> {
  compiled: number;
}

export interface History {
  /** Newest first. */
  builds: BuildSummary[];
  latest?: BuildDigest;
}

export interface MemberCost {
  className: string;
  name: string;
  /** From 1. */
  line: number;
  /** How many other sources a change to its signature would compile, and about how long that would take. */
  sources: number;
  ms?: number;
}

export type Handlers = {
  [M in Method]: (params: Params<M>, options: CallOptions) => Result<M> | Promise<Result<M>>;
};
