import type { ReactNode } from 'react';
import type { Mark } from '../../../extension/insight/views/wave-rows';
import type { WhyView } from '../../../extension/insight/views/why';
import type { Why } from '../../../extension/insight/why';
import { familyOfReason } from '../../../extension/model/reason-text';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';
import { CitedLine, Ref } from '../parts/links';
import { MarkIcon } from '../parts/marks';

/** The shortest way from an edit to a source, from top to bottom. */
export function Chain({
  why: { start, chain, others },
  citations,
}: {
  why: Extract<Why, { kind: 'compiled' }>;
  citations: WhyView['citations'];
}) {
  return (
    <>
      <ol className="chain">
        {start && (
          <Link
            mark={start.kind === 'earlier' ? 'edit' : start.kind}
            path={start.path}
            text={start.text}
            effect={start.effect}
          />
        )}
        {chain.map(({ path, module, wave, reason, text, line, effect }, index) => {
          const citation = citations[index];
          return (
            <Link
              key={index}
              mark={familyOfReason(reason.kind)}
              path={path}
              line={citation?.line ?? line}
              text={text}
              effect={effect}
              where={`${module}, wave ${wave + 1}`}
            >
              {citation && <CitedLine path={path} citation={citation} />}
            </Link>
          );
        })}
      </ol>
      {others.length > 0 && (
        <ul className="other-reasons" aria-label="Other reasons">
          {others.map(({ reason, text, wave, line }, index) => (
            <li key={index}>
              <MarkIcon mark={familyOfReason(reason.kind)} />
              <span>
                It also <Sentence text={text} />{' '}
                <span className="quiet">
                  (wave {wave + 1}
                  {line > 0 && `, line ${line}`})
                </span>
              </span>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

interface LinkProps {
  mark: Mark;
  path: string;
  line?: number;
  text: string;
  effect?: string;
  where?: string;
  children?: ReactNode;
}

function Link({ mark, path, line, text, effect, where, children }: LinkProps) {
  return (
    <li className={`mark-${mark}`}>
      <span className="bullet">
        <MarkIcon mark={mark} />
      </span>
      <div>
        <p className="statement">
          <span>
            <Ref to={{ kind: 'source', path }} line={line} /> <Sentence text={text} />
          </span>
          {where && <span className="chip">{where}</span>}
        </p>
        {children}
        {effect && (
          <p className="effect">
            <Icon name="diff-modified" />
            <span>
              <Sentence text={effect} />
            </span>
          </p>
        )}
      </div>
    </li>
  );
}
