import type { KeyboardEvent } from 'react';

const DIRECTIONS: Record<string, [x: number, y: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** On an arrow key, moves the focus from one of the elements that match `selector` to the nearest in that direction. */
export function moveFocus(event: KeyboardEvent<HTMLElement>, selector: string): void {
  const direction = DIRECTIONS[event.key];
  const current = (event.target as Element).closest(selector);
  if (!direction || !current) return;
  event.preventDefault();
  const from = current.getBoundingClientRect();
  const [dx, dy] = direction;
  let nearest: { element: HTMLElement; distance: number } | undefined;
  for (const element of event.currentTarget.querySelectorAll<HTMLElement>(selector)) {
    const to = element.getBoundingClientRect();
    const [x, y] = [
      (to.left + to.right - from.left - from.right) / 2,
      (to.top + to.bottom - from.top - from.bottom) / 2,
    ];
    const [ahead, aside] = [x * dx + y * dy, Math.abs(x * dy + y * dx)];
    const distance = ahead + 3 * aside;
    if (ahead > (dx === 0 ? from.height : from.width) / 2 && (!nearest || distance < nearest.distance))
      nearest = { element, distance };
  }
  nearest?.element.focus();
}
