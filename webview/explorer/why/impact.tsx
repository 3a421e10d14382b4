import { useState } from 'react';
import type { Selection } from '../../../extension/insight/questions';
import { describeReason, familyOfReason, lineOfReason } from '../../../extension/model/reason-text';
import { describeImpact } from '../../../extension/model/time-text';
import { Sentence } from '../../shared/sentence';
import { Ref } from '../parts/links';
import { MarkIcon } from '../parts/marks';
import { Answered, larger, More } from '../parts/states';
import { useAnswer } from '../use-answer';

/** What the next build would compile if the selection changed. */
export function ImpactSection({ selection }: { selection: Selection }) {
  const [limit, setLimit] = useState(8);
  return (
    <Answered asked={useAnswer({ type: 'impact', selection, limit })} waiting="Applying the rules…">
      {(impact) =>
        impact && (
          <section aria-label="Impact">
            <p className="eyebrow">If it changes next</p>
            <h2 className="lead">
              <Sentence text={describeImpact(impact)} />
            </h2>
            <ul className="impacted">
              {impact.sources.map(({ module, path, reason }) => (
                <li key={`${module} ${path}`}>
                  <MarkIcon mark={familyOfReason(reason.kind)} />
                  <Ref to={{ kind: 'source', path }} line={lineOfReason(reason)} />
                  <span className="quiet clipped">
                    <Sentence
                      text={describeReason(reason).replace(/(?:, which|, whose declaration|, and .*) changed$/, '')}
                    />
                  </span>
                </li>
              ))}
            </ul>
            <More left={impact.total - impact.sources.length} onClick={() => setLimit(larger(limit))} />
          </section>
        )
      }
    </Answered>
  );
}
