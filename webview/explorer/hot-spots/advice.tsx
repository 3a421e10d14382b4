import { useState } from 'react';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';
import { labelOf, Ref } from '../parts/links';
import { larger, More } from '../parts/states';
import { useAnswer } from '../use-answer';

export function AdviceList() {
  const { answer = [] } = useAnswer({ type: 'advice' });
  const [limit, setLimit] = useState(3);
  if (answer.length === 0) return null;
  return (
    <section aria-label="Advice">
      <ul className="panel advice">
        {answer.slice(0, limit).map(({ finding, cure, subject }) => {
          const to = subject && ({ kind: 'name', ...subject } as const);
          return (
            <li key={finding}>
              <Icon name="lightbulb" />
              <p>
                <Sentence text={finding} link={(text) => (to && text === labelOf(to) ? <Ref to={to} /> : undefined)} />
              </p>
              <p className="cure">
                <Sentence text={cure} />
              </p>
            </li>
          );
        })}
      </ul>
      <More left={answer.length - limit} onClick={() => setLimit(larger(limit))} />
    </section>
  );
}
