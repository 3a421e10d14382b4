import '@vscode/codicons/dist/codicon.css';

/** A codicon. It is decoration unless it has a `label`. */
export function Icon({ name, label, className = '' }: { name: string; label?: string; className?: string }) {
  const meaning = label === undefined ? { 'aria-hidden': true } : { role: 'img', 'aria-label': label, title: label };
  return <span className={`codicon codicon-${name} ${className}`} {...meaning} />;
}
