import '../shared/base.css';
import './app.css';
import { useDeferredValue, useEffect, useMemo, useState } from 'react';
import type { Focus } from '../../extension/editor/explorer/protocol';
import type { Overview } from '../../extension/insight/views/overview';
import type { BuildSummary } from '../../extension/model/report';
import { Button, Tabs } from '../shared/toolkit';
import { Advice } from './advice/advice';
import { ExplorerContext, useExplorer, type Explorer } from './context';
import { Graph } from './graph/graph';
import { Header } from './header';
import { History } from './history';
import type { Host } from './host';
import { HotSpots } from './hot-spots/hot-spots';
import { Names } from './names/names';
import { Answered, Empty } from './parts/states';
import { SelectionBar } from './selection-bar';
import { VIEWS, type State } from './state';
import { Timeline } from './timeline/timeline';
import { useAnswer } from './use-answer';
import { Waves } from './waves/waves';
import { Why } from './why/why';

export function App({ host }: { host: Host }) {
  const [state, setState] = useState<State>(() => {
    const { saved } = host;
    return saved && VIEWS.some(({ value }) => value === saved.view) ? saved : { view: 'waves' };
  });
  useEffect(() => host.save?.(state), [host, state]);
  const [answers, setAnswers] = useState(() => new Map<string, Promise<unknown>>());
  const explorer = useMemo(
    (): Explorer => ({ ...state, host, answers, update: (change) => setState((old) => ({ ...old, ...change })) }),
    [state, host, answers],
  );
  useEffect(
    () =>
      host.listen?.((notice) => {
        setAnswers(new Map());
        if (notice.kind === 'focus')
          void stateOf(notice.focus, host).then((change) => setState((old) => ({ ...old, ...change })));
      }),
    [host],
  );
  return (
    <ExplorerContext value={explorer}>
      <Page />
    </ExplorerContext>
  );
}

async function stateOf({ build, source, name }: Focus, host: Host): Promise<Partial<State>> {
  if (source !== undefined) return { build, view: 'why', selection: { kind: 'source', path: source } };
  if (name === undefined) return { build };
  const selection = { kind: 'name', path: '', ...name } as const;
  const { path } = await host.ask({ type: 'locate', selection }).catch(() => selection);
  return { build, view: 'why', selection: { ...selection, path } };
}

function Page() {
  const { host } = useExplorer();
  return (
    <Answered asked={useAnswer({ type: 'history' })} waiting="Reading the history…">
      {([latest, ...earlier]) =>
        latest ? (
          <Builds builds={[latest, ...earlier]} latest={latest} />
        ) : (
          <main className="welcome">
            <Empty icon="layers" title="No builds yet" level={1}>
              <p>Build the project, edit a source and build again. This panel then shows what was compiled, and why.</p>
              {host.build && (
                <Button primary icon="play" onClick={host.build}>
                  Build
                </Button>
              )}
            </Empty>
          </main>
        )
      }
    </Answered>
  );
}

function Builds({ builds, latest }: { builds: BuildSummary[]; latest: BuildSummary }) {
  const { build, view, update } = useExplorer();
  const [historyOpen, setHistoryOpen] = useState(false);
  const { id } = builds.find((known) => known.id === build) ?? latest;
  const asked = useAnswer({ type: 'overview', build: id });
  // A caption means reading a whole build, so the history asks for its own only after the view has asked.
  const captioned = useDeferredValue(asked.answer !== undefined || asked.error !== undefined);
  return (
    <div className="explorer" data-history={historyOpen ? 'open' : 'closed'}>
      <History builds={builds} current={id} captioned={captioned} onPicked={() => setHistoryOpen(false)} />
      <main>
        <Answered asked={asked} waiting="Reading the build…">
          {(overview) => (
            <>
              <Header
                overview={overview}
                isLatest={overview.id === latest.id}
                onHistory={() => setHistoryOpen(!historyOpen)}
              />
              <Tabs label="Views" tabs={VIEWS} active={view} onChange={(next) => update({ view: next })}>
                <View key={overview.id} overview={overview} />
              </Tabs>
              <SelectionBar build={overview.id} />
            </>
          )}
        </Answered>
      </main>
    </div>
  );
}

function View({ overview }: { overview: Overview }) {
  switch (useExplorer().view) {
    case 'waves':
      return <Waves build={overview.id} />;
    case 'names':
      return <Names overview={overview} />;
    case 'why':
      return <Why build={overview.id} />;
    case 'graph':
      return <Graph overview={overview} />;
    case 'hot-spots':
      return <HotSpots />;
    case 'timeline':
      return <Timeline build={overview.id} />;
    case 'advice':
      return <Advice />;
  }
}
