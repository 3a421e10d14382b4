import './why.css';
import type { WhyView } from '../../../extension/insight/views/why';
import type { SparedFrom } from '../../../extension/insight/why';
import { capitalised, code, fileNameOf, listOf, partOf, shortNameOf } from '../../../extension/model/wording';
import { Sentence } from '../../shared/sentence';
import { useExplorer } from '../context';
import { hasSource } from '../parts/links';
import { MarkIcon } from '../parts/marks';
import { Answered, Empty } from '../parts/states';
import { keyOf } from '../state';
import { useAnswer } from '../use-answer';
import { Chain } from './chain';
import { ImpactSection } from './impact';

export function Why({ build }: { build: number }) {
  const { selection } = useExplorer();
  if (!selection) {
    return (
      <Empty icon="question" title="Which source?">
        <p>
          Select one in any view, or find it with the search box above, to see why this build compiled it or spared it.
        </p>
      </Empty>
    );
  }
  const impact = <ImpactSection key={keyOf(selection)} selection={selection} />;
  const account = hasSource(selection) && <Account build={build} path={selection.path} />;
  return (
    <div className="page why">
      {selection.kind === 'source' ? account : impact}
      {selection.kind === 'source' ? impact : account}
    </div>
  );
}

function Account({ build, path }: { build: number; path: string }) {
  return (
    <Answered asked={useAnswer({ type: 'why', build, path })} waiting="Following the chain…">
      {(view) => (
        <section aria-label="Why">
          <p className="eyebrow">In build {build}</p>
          <h2 className="lead">
            <Sentence text={view.why.summary} />
          </h2>
          <Details {...view} />
          {view.why.kind !== 'compiled' && <LastCompiled build={build} path={path} />}
        </section>
      )}
    </Answered>
  );
}

function LastCompiled(about: { build: number; path: string }) {
  const { update } = useExplorer();
  const { answer, pending } = useAnswer({ type: 'last-compiled', ...about });
  if (!answer || pending) return null;
  return (
    <button className="link last-compiled" onClick={() => update({ build: answer })}>
      See why build {answer} compiled it
    </button>
  );
}

function Details({ why, citations }: WhyView) {
  switch (why.kind) {
    case 'compiled':
      return <Chain why={why} citations={citations} />;
    case 'spared':
      return why.classes.map((spared) => <Spared key={spared.className} path={why.path} spared={spared} />);
    case 'unknown':
      return <p className="quiet">Check that it lies in one of a module’s source folders, then build.</p>;
    default:
      return null;
  }
}

/** The names that changed beside the names that it uses: that the two lists share nothing is the reason. */
function Spared({ path, spared: { className, text, changed, used } }: { path: string; spared: SparedFrom }) {
  const names = (all: string[]) =>
    listOf(
      all.map((name) => partOf(name) ?? code(name)),
      12,
    );
  return (
    <div className="panel spared">
      <header>
        <MarkIcon mark="spared" />
        <h3>
          <Sentence text={capitalised(text)} />
        </h3>
      </header>
      <dl>
        <dt>
          Changed in <code>{shortNameOf(className)}</code>
        </dt>
        <dd>
          <Sentence text={changed.length > 0 ? names(changed) : 'the class as a whole'} />
        </dd>
        <dt>
          Used by <code>{fileNameOf(path)}</code>
        </dt>
        <dd>
          <Sentence text={used.length > 0 ? names(used) : 'only the type itself'} />
        </dd>
      </dl>
    </div>
  );
}
