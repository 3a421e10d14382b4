import { useMemo, useState } from 'react';
import { type ConstantView, plainText } from '../../extension/model/bytecode';
import { TextField } from '../shared/toolkit';
import { VirtualList } from '../shared/virtual-list';
import { Notice } from './answered';
import { Heading } from './parts';
import { LinkTo, Rich } from './rich-text';

export function Pool({ constants, wanted }: { constants: ConstantView[]; wanted?: number }) {
  // Following a link drops the filter, which could hide what the link leads to.
  const [typed, setTyped] = useState({ text: '', wanted });
  const filter = typed.wanted === wanted ? typed.text : '';
  const shown = useMemo(() => {
    const text = filter.trim().toLowerCase();
    return constants.filter(({ index, kind, value }) =>
      `#${index} ${kind} ${plainText(value)}`.toLowerCase().includes(text),
    );
  }, [constants, filter]);
  return (
    <div className="page fixed">
      <Heading icon="symbol-constant" title="Constant pool">
        <TextField
          label="Filter constants"
          icon="filter"
          value={filter}
          onChange={(text) => setTyped({ text, wanted })}
        />
      </Heading>
      {shown.length === 0 && <Notice>No constant matches.</Notice>}
      <VirtualList
        className="pool"
        role="list"
        aria-label="Constants"
        tabIndex={0}
        items={shown}
        rowHeight={22}
        centred
        reveal={shown.findIndex(({ index }) => index === wanted)}
      >
        {({ index, kind, refers, value }) => (
          <code role="listitem" className={`constant ${index === wanted ? 'marked' : ''}`}>
            <span className="offset">#{index}</span>
            <span className="keyword">{kind}</span>
            <span className="refers">
              {refers.map((other, i) => (
                <LinkTo key={i} link={{ kind: 'constant', index: other }}>
                  #{other}
                </LinkTo>
              ))}
            </span>
            <span className="clipped" title={plainText(value)}>
              <Rich text={value} />
            </span>
          </code>
        )}
      </VirtualList>
    </div>
  );
}
