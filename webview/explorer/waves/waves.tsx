import './waves.css';
import { useEffect, useState } from 'react';
import type { WavesView } from '../../../extension/insight/views/waves';
import { IconButton } from '../../shared/toolkit';
import { useExplorer } from '../context';
import { MARKS, Stroke } from '../parts/marks';
import { Answered, Empty } from '../parts/states';
import { useAnswer } from '../use-answer';
import { Board } from './board';
import type { Groups } from './card';

export function Waves({ build }: { build: number }) {
  const [open, setOpen] = useState<Record<string, number>>({});
  const asked = useAnswer({ type: 'waves', build, open, reveal: useExplorer().selection?.path });
  return (
    <Answered asked={asked} waiting="Reading the waves…">
      {(waves) =>
        waves.columns.length === 0 ? (
          <Empty icon="check" title="Nothing was compiled">
            <p>No source needed the compiler in this build. Edit one and build again to see its waves.</p>
          </Empty>
        ) : (
          <Player waves={waves} onOpen={(group, shown) => setOpen({ ...open, [group]: shown })} />
        )
      }
    </Answered>
  );
}

const STEP_MS = 1100;

function Player({ waves, ...groups }: { waves: WavesView } & Groups) {
  const last = waves.columns.length - 1;
  const [step, setStep] = useState(last);
  const [started, setStarted] = useState(false);
  const playing = started && step < last;
  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(() => setStep(step + 1), STEP_MS);
    return () => clearTimeout(timer);
  }, [playing, step]);
  const go = (to: number, play: boolean) => {
    setStep(to);
    setStarted(play);
  };
  const column = waves.columns[step];
  return (
    <>
      {last > 0 && (
        <div className="toolbar">
          <span className="buttons">
            <IconButton
              icon="chevron-left"
              label="Previous wave"
              disabled={step === 0}
              onClick={() => go(step - 1, false)}
            />
            <IconButton
              icon={playing ? 'debug-pause' : 'play'}
              label={playing ? 'Pause' : 'Play the waves'}
              onClick={() => go(step === last ? 0 : step, !playing)}
            />
            <IconButton
              icon="chevron-right"
              label="Next wave"
              disabled={step === last}
              onClick={() => go(step + 1, false)}
            />
          </span>
          <span className="quiet grow hint" role="status">
            {step === last
              ? 'Each wave compiles what the changes before it made stale.'
              : `Step ${step + 1} of ${last + 1}: ${[column?.module, column?.title].filter(Boolean).join(', ')}`}
          </span>
          <ul className="legend" aria-label="Kinds of link">
            {[...new Set(waves.links.map(({ family }) => family))].map((family) => (
              <li key={family}>
                <Stroke mark={family} /> {MARKS[family].label}
              </li>
            ))}
          </ul>
        </div>
      )}
      <Board waves={waves} step={step} {...groups} />
    </>
  );
}
