import { useEffect, useState } from 'react';
import type { Answers } from '../../extension/insight/answers';
import type { Question } from '../../extension/insight/questions';
import { messageOf } from '../../extension/model/errors';
import { useExplorer } from './context';

export interface Asked<T> {
  answer?: T;
  error?: string;
  /** The answer, if there is one, is to an earlier question. */
  pending: boolean;
  retry: () => void;
}

const REMEMBERED = 200;

/** Asks the host, and again when the question or the records change. The last answer stays until the next arrives. */
export function useAnswer<Q extends Question>(question: Q | undefined): Asked<Answers[Q['type']]> {
  const { host, answers } = useExplorer();
  const key = question && JSON.stringify(question);
  const [attempt, setAttempt] = useState(0);
  const [result, setResult] = useState<{ key?: string; answer?: Answers[Q['type']]; error?: string }>({});

  useEffect(() => {
    if (key === undefined) return;
    let wanted = true;
    const asked = answers.get(key) ?? host.ask(JSON.parse(key) as Q);
    if (answers.size >= REMEMBERED) answers.clear();
    answers.set(key, asked);
    asked.then(
      (answer) => wanted && setResult({ key, answer: answer as Answers[Q['type']] }),
      (error: unknown) => {
        answers.delete(key);
        if (wanted) setResult({ key, error: messageOf(error) });
      },
    );
    return () => {
      wanted = false;
    };
  }, [host, answers, key, attempt]);

  const retry = () => setAttempt(attempt + 1);
  return key === undefined
    ? { pending: false, retry }
    : { answer: result.answer, error: result.error, pending: result.key !== key, retry };
}
