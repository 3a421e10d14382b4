import { type ReactNode, useEffect, useState } from 'react';
import type { Answers, Question } from '../../extension/inspect/questions';
import { messageOf } from '../../extension/model/errors';
import { Icon } from '../shared/icon';
import { Spinner } from '../shared/toolkit';
import { ask } from './host';
import { useNavigation } from './navigation';

export interface Asked<T> {
  answer?: T;
  error?: string;
}

/** While the same question is asked again after a change, its last answer stays on show. */
export function useAnswer<Q extends Question>(question: Q | undefined, generation: number): Asked<Answers[Q['type']]> {
  const key = question && JSON.stringify(question);
  const [result, setResult] = useState<Asked<Answers[Q['type']]> & { key?: string }>({});
  useEffect(() => {
    if (key === undefined) return;
    let wanted = true;
    ask(JSON.parse(key) as Q).then(
      (answer) => wanted && setResult({ key, answer }),
      (error: unknown) => wanted && setResult({ key, error: messageOf(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [key, generation]);
  return result.key === key ? result : {};
}

export function Answered<Q extends Question>(props: {
  question: Q;
  children: (answer: Answers[Q['type']]) => ReactNode;
}) {
  const { answer, error } = useAnswer(props.question, useNavigation().generation);
  return answer === undefined ? <Unanswered error={error} /> : props.children(answer);
}

export function Unanswered({ error }: { error?: string }) {
  if (error === undefined) return <Spinner label="Reading…" />;
  return (
    <p className="notice failure" role="alert">
      <Icon name="error" />
      <span>{error}</span>
    </p>
  );
}

export function Notice({ icon = 'info', children }: { icon?: string; children: ReactNode }) {
  return (
    <p className="notice">
      <Icon name={icon} />
      <span>{children}</span>
    </p>
  );
}
