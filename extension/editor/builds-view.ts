import type { BuildSummary } from '../model/report';
import { count, duration, figure, plain } from '../model/wording';
import type { OpenProject } from './open-project';
import { outcomeIcon, Row, type TreeSpec } from './project-tree';

export function buildsView(): TreeSpec {
  // A caption takes reading the build's whole report, and never changes.
  const known = new WeakMap<OpenProject, Map<string, Promise<string>>>();
  return {
    id: 'spelter.builds',
    redrawOn: ['history'],
    rowsOf(project) {
      const before = known.get(project);
      const captions = new Map<string, Promise<string>>();
      known.set(project, captions);
      return Promise.all(
        project.builds.map(async (build) => {
          const caption =
            before?.get(build.startedAt) ?? project.ask({ type: 'caption', build: build.id }).then(plain, () => '');
          captions.set(build.startedAt, caption);
          return buildRow(project, build, await caption);
        }),
      );
    },
  };
}

function buildRow(project: OpenProject, build: BuildSummary, caption: string): Row {
  const label = labelOf(build);
  const facts = [duration(build.ms), build.trigger, timeOf(new Date(build.startedAt))].join(' · ');
  return new Row(project, label, {
    id: `${project.root}\0${build.id}`,
    description: caption ? `${caption.replace(/\.$/, '')} · ${facts}` : facts,
    iconPath: outcomeIcon(build.outcome),
    accessibilityInformation: { label: `Build ${build.id} ${build.outcome}: ${label}. ${caption}. ${facts}` },
    command: {
      title: 'Open in Explorer',
      command: 'spelter.openExplorer',
      arguments: [project.uri, { build: build.id }],
    },
    async explain() {
      const { headline } = await project.ask({ type: 'overview', build: build.id });
      return `${plain(headline)}\n\nBuild ${build.id} · ${facts}`;
    },
  });
}

function labelOf({ outcome, errors, compiled, restored, sourceCount }: BuildSummary): string {
  if (outcome === 'cancelled') return 'Cancelled';
  if (outcome === 'failed') return errors > 0 ? count(errors, 'error') : 'Failed';
  return compiled === 0 && restored > 0
    ? `${figure(restored)} restored`
    : `${figure(compiled)} of ${figure(sourceCount)}`;
}

function timeOf(date: Date): string {
  const today = date.toDateString() === new Date().toDateString();
  const day = today ? {} : ({ month: 'short', day: 'numeric' } as const);
  return date.toLocaleString(undefined, { ...day, hour: 'numeric', minute: '2-digit' });
}
