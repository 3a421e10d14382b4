import { useEffect, useMemo, useState } from 'react';
import type { Answers } from '../../extension/inspect/questions';
import { messageOf } from '../../extension/model/errors';
import { Icon } from '../shared/icon';
import { IconButton } from '../shared/toolkit';
import { Unanswered, useAnswer } from './answered';
import { ClassPage } from './class-page';
import { Difference } from './difference';
import { ask, listen, send } from './host';
import { JarOverview, Resource } from './jar-pages';
import { JarTree } from './jar-tree';
import type { MethodTab } from './method-page';
import { baseName, type Navigation, NavigationContext, type Route, type Trail, visit } from './navigation';
import { MemberTree } from './member-tree';
import './layout.css';
import './code.css';

export function App() {
  const [file, setFile] = useState<{ path: string; generation: number }>();
  const [trail, setTrail] = useState<Trail>({ routes: [], at: -1 });
  const [tab, setTab] = useState<MethodTab>('bytecode');
  useEffect(
    () =>
      listen((notice) => {
        if (notice.kind === 'file') {
          setFile((old) => ({ path: notice.path, generation: (old?.generation ?? 0) + 1 }));
        } else {
          setTrail((old) => visit(old, notice.subject));
          setTab('bytecode');
        }
      }),
    [],
  );
  const { answer, error } = useAnswer(file && { type: 'file', path: file.path }, file?.generation ?? 0);
  if (!file || !answer) return <Unanswered error={error} />;
  return <Viewer {...file} content={answer} {...{ trail, setTrail, tab, setTab }} />;
}

interface ViewerProps {
  path: string;
  generation: number;
  content: Answers['file'];
  trail: Trail;
  setTrail: (change: (old: Trail) => Trail) => void;
  tab: MethodTab;
  setTab: (tab: MethodTab) => void;
}

/** In a narrower editor, as beside a source, a class starts without its outline. */
const ROOM_FOR_OUTLINE = 700;

function Viewer({ path, generation, content, trail, setTrail, tab, setTab }: ViewerProps) {
  const [problem, setProblem] = useState<string>();
  const [sidebar, setSidebar] = useState(content.kind === 'jar' || window.innerWidth >= ROOM_FOR_OUTLINE);
  const home = content.kind === 'jar' ? path : content.place.container;
  const navigation = useMemo((): Navigation => {
    const go = (route: Route) => {
      setProblem(undefined);
      setTrail((old) => visit(old, route));
    };
    const follow: Navigation['follow'] = (link, from) =>
      void ask({ type: 'link', from: [from, home], link }).then(
        (target) => go({ kind: 'class', ...target }),
        (error: unknown) => setProblem(messageOf(error)),
      );
    return { generation, home, go, follow };
  }, [generation, home, setTrail]);

  const start: Route | undefined = content.kind === 'class' ? { kind: 'class', place: content.place } : undefined;
  const route = trail.routes[trail.at] ?? start;
  const place = route?.kind === 'difference' ? undefined : route?.place;
  const shown = useAnswer(route?.kind === 'class' ? { type: 'class', place: route.place } : undefined, generation);
  const step = (by: number) => () => setTrail((old) => ({ ...old, at: old.at + by }));
  const hasSidebar = content.kind === 'jar' || route?.kind === 'class';

  function page() {
    if (!route) return content.kind === 'jar' && <JarOverview path={path} {...content} />;
    if (route.kind === 'difference') return <Difference {...route} />;
    if (route.kind === 'resource') return <Resource place={route.place} />;
    if (!shown.answer) return <Unanswered error={shown.error} />;
    return <ClassPage answer={shown.answer} route={route} tab={tab} onTab={setTab} />;
  }

  return (
    <NavigationContext value={navigation}>
      <div className="viewer">
        <header className="toolbar">
          <IconButton icon="arrow-left" label="Back" disabled={trail.at < 0} onClick={step(-1)} />
          <IconButton icon="arrow-right" label="Forward" disabled={!trail.routes[trail.at + 1]} onClick={step(1)} />
          <p className="location clipped" title={place?.container ?? path}>
            <span className="quiet">{baseName(place?.container ?? path)}</span>
            {place && <Icon name="chevron-right" />}
            {place?.entry}
          </p>
          <IconButton
            icon="git-compare"
            label="Compare API with another version"
            onClick={() => send({ kind: 'compare' })}
          />
          <IconButton
            icon={sidebar ? 'layout-sidebar-left' : 'layout-sidebar-left-off'}
            label={sidebar ? 'Hide the outline' : 'Show the outline'}
            disabled={!hasSidebar}
            onClick={() => setSidebar(!sidebar)}
          />
        </header>
        {problem !== undefined && (
          <div className="banner" role="alert">
            <Icon name="warning" />
            <span>{problem}</span>
            <IconButton icon="close" label="Dismiss" onClick={() => setProblem(undefined)} />
          </div>
        )}
        <div className="panes">
          <nav className="sidebar" hidden={!sidebar || !hasSidebar}>
            {content.kind === 'jar' && <JarTree path={path} entries={content.entries} current={place} />}
            {route?.kind === 'class' && <MemberTree key={route.place.entry} view={shown.answer?.view} route={route} />}
          </nav>
          <main>{page()}</main>
        </div>
      </div>
    </NavigationContext>
  );
}
