import { answererOf as answererOfRecords } from '../../insight/answerer';
import type { Ask } from '../../insight/answers';
import type { Project } from '../../model/project';
import type { ProjectAnalysis } from '../../model/source';
import { recordsOf } from '../../store/records';

export type { Question } from '../../insight/questions';

/** Runs on the engine's thread. It remembers what it reads, so make a new one after each build. */
export function answererOf(project: Pick<Project, 'root'>, analysis: () => Promise<ProjectAnalysis>): Ask {
  return answererOfRecords(recordsOf(project.root, analysis));
}
