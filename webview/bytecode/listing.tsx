import { useEffect, useMemo, useRef } from 'react';
import type { SourceText } from '../../extension/inspect/questions';
import { type HandlerView, type InstructionView, type MethodView, plainText } from '../../extension/model/bytecode';
import { Notice } from './answered';
import { send } from './host';
import { LinkTo, Rich } from './rich-text';
import { shortName } from './spelling';

interface Props {
  method: MethodView;
  source?: SourceText;
  line?: number;
  /** A new object for each click, so that a second click on a jump scrolls again. */
  jump?: { offset: number };
}

/** Deeper indentation would leave a source line too little room. */
const DEEPEST = 12;

/** A method's instructions, in runs that each stand beside the source line that they came from. */
export function Listing({ method, source, line, jump }: Props) {
  const scroller = useRef<HTMLDivElement>(null);
  const runs = useMemo(() => runsOf(method.instructions), [method]);
  useEffect(() => {
    scroller.current?.querySelector('.marked')?.scrollIntoView({ block: 'nearest', inline: 'start' });
  }, [line, jump]);

  const textOf = (number?: number) => source?.lines[(number ?? 0) - 1]?.replaceAll('\t', '    ') ?? '';
  const indent = runs.reduce((least, run) => {
    const start = textOf(run.line).search(/\S/);
    return start < 0 ? least : Math.min(least, start);
  }, Infinity);

  return (
    <div ref={scroller} className={`scroller listing ${source ? 'with-source' : ''}`} tabIndex={0}>
      {source?.newer && <Notice icon="warning">The source was saved after this class was compiled.</Notice>}
      {runs.map((run) => (
        <div key={run.instructions[0]?.offset} className={`run ${!jump && line && run.line === line ? 'marked' : ''}`}>
          <code className="source-line">
            <LineNumber line={run.line} file={source?.file} />
            {source && <SourceLine text={textOf(run.line).slice(indent)} />}
          </code>
          <div>
            {run.instructions.map(({ offset, mnemonic, operands }) => (
              <code key={offset} className={`instruction ${offset === jump?.offset ? 'marked' : ''}`}>
                <span className="offset">{offset}</span>
                <span className="mnemonic">{mnemonic}</span>
                <span title={plainText(operands)}>
                  <Rich text={operands} brief />
                </span>
              </code>
            ))}
          </div>
        </div>
      ))}
      {method.handlers.length > 0 && <Handlers handlers={method.handlers} />}
    </div>
  );
}

function SourceLine({ text }: { text: string }) {
  const code = text.trimStart();
  return (
    <span className="source-text" style={{ marginLeft: `${Math.min(text.length - code.length, DEEPEST)}ch` }}>
      {code}
    </span>
  );
}

function LineNumber({ line, file }: { line?: number; file?: string }) {
  if (line === undefined || file === undefined) return <span className="offset">{line}</span>;
  return (
    <button
      className="offset link"
      title="Open the source"
      onClick={() => send({ kind: 'open-source', path: file, line })}
    >
      {line}
    </button>
  );
}

function Handlers({ handlers }: { handlers: HandlerView[] }) {
  const at = (offset: number) => <LinkTo link={{ kind: 'offset', offset }}>{offset}</LinkTo>;
  return (
    <section className="handlers">
      <h2>Exception handlers</h2>
      {handlers.map(({ start, end, handler, type }, i) => (
        <code key={i}>
          {type === undefined ? 'anything' : <LinkTo link={{ kind: 'class', name: type }}>{shortName(type)}</LinkTo>}
          {' thrown from '}
          {at(start)} up to {end} goes to {at(handler)}
        </code>
      ))}
    </section>
  );
}

function runsOf(instructions: InstructionView[]): { line?: number; instructions: InstructionView[] }[] {
  const runs: ReturnType<typeof runsOf> = [];
  for (const instruction of instructions) {
    const last = runs.at(-1);
    if (last && last.line === instruction.line) last.instructions.push(instruction);
    else runs.push({ line: instruction.line, instructions: [instruction] });
  }
  return runs;
}
