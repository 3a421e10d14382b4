import type { ReactNode } from 'react';
import { figure } from '../../../extension/model/wording';
import { Icon } from '../../shared/icon';
import { Sentence } from '../../shared/sentence';
import { Button, Spinner } from '../../shared/toolkit';
import type { Asked } from '../use-answer';

/** Shows an answer, or else that it is on its way or why it failed. */
export function Answered<T>({
  asked,
  waiting,
  children,
}: {
  asked: Asked<T>;
  waiting: string;
  children: (answer: T) => ReactNode;
}) {
  if (asked.error !== undefined) {
    return (
      <div className="failure" role="alert">
        <Icon name="error" />
        <p>
          <Sentence text={asked.error} />
        </p>
        <Button onClick={asked.retry}>Try again</Button>
      </div>
    );
  }
  return asked.answer === undefined ? <Spinner label={waiting} /> : children(asked.answer);
}

export function Empty({
  icon,
  title,
  level = 2,
  children,
}: {
  icon: string;
  title: string;
  level?: 1 | 2;
  children: ReactNode;
}) {
  const Heading = level === 1 ? 'h1' : 'h2';
  return (
    <div className="empty">
      <Icon name={icon} />
      <Heading>{title}</Heading>
      {children}
    </div>
  );
}

/** The end of a list that was cut short. */
export function More({ left, onClick }: { left: number; onClick: () => void }) {
  if (left <= 0) return null;
  return (
    <button className="link more" onClick={onClick}>
      Show more ({figure(left)} left)
    </button>
  );
}

/** The most that the host gives in one answer is 5,000. */
export function larger(limit: number): number {
  return Math.min(limit * 4, 5000);
}
