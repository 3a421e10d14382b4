import { diffSignatures, shortened } from './diff';

export function SignatureDiff({ before, after }: { before: string[]; after: string[] }) {
  const lines = diffSignatures(before, after);
  if (lines.length === 0) {
    return (
      <div className="diff">
        {after.map((signature) => (
          <div key={signature} title={signature}>
            <span className="sign" />
            <code>{shortened(signature)}</code>
          </div>
        ))}
      </div>
    );
  }
  return (
    <div className="diff">
      {lines.map(({ side, words, full }) => {
        const Changed = side === 'before' ? 'del' : 'ins';
        return (
          <div key={side + full} className={side} title={full}>
            <span className="sign" role="img" aria-label={side}>
              {side === 'before' ? '−' : '+'}
            </span>
            <code>
              {words.map(({ text, changed }, index) => (changed ? <Changed key={index}>{text}</Changed> : text))}
            </code>
          </div>
        );
      })}
    </div>
  );
}
