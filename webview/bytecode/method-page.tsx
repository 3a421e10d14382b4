import { useContext, useMemo, useState } from 'react';
import type { ClassAnswer } from '../../extension/inspect/questions';
import type { MethodView } from '../../extension/model/bytecode';
import { count } from '../../extension/model/wording';
import { type Choice, Tabs } from '../shared/toolkit';
import { Answered, Notice } from './answered';
import { Calls } from './calls';
import { FlowGraph } from './flow-graph';
import { Listing } from './listing';
import { Attributes, Facts, Heading } from './parts';
import { Declaration, type Linking, LinkingContext } from './rich-text';

export type MethodTab = 'bytecode' | 'flow' | 'calls' | 'attributes';

const TABS: Choice<MethodTab>[] = [
  { value: 'bytecode', label: 'Bytecode' },
  { value: 'flow', label: 'Control flow' },
  { value: 'calls', label: 'Calls' },
  { value: 'attributes', label: 'Attributes' },
];

interface Props {
  answer: ClassAnswer;
  method: MethodView;
  /** The source line whose instructions are to be marked. */
  line?: number;
  tab: MethodTab;
  onTab: (tab: MethodTab) => void;
}

export function MethodPage({ answer: { place, source }, method, line, tab, onTab }: Props) {
  const outer = useContext(LinkingContext);
  const [jump, setJump] = useState<{ offset: number; line?: number }>();
  const linking = useMemo(
    (): Linking => ({
      ...outer,
      open(link) {
        if (link.kind !== 'offset') {
          outer.open(link);
          return;
        }
        setJump({ offset: link.offset, line });
        onTab('bytecode');
      },
    }),
    [outer, line, onTab],
  );
  const member = { name: method.name, descriptor: method.descriptor };
  const hasCode = method.instructions.length > 0;

  function content() {
    if (tab === 'attributes') {
      if (method.attributes.length === 0) return <Notice>This method has no attributes besides any code.</Notice>;
      return (
        <div className="scroller padded">
          <Attributes attributes={method.attributes} />
        </div>
      );
    }
    if (!hasCode) return <Notice>This method has no code.</Notice>;
    if (tab === 'bytecode')
      return <Listing {...{ method, source, line }} jump={jump?.line === line ? jump : undefined} />;
    if (tab === 'calls') return <Calls place={place} member={member} />;
    return (
      <Answered question={{ type: 'flow', place, member }}>
        {(flow) => <FlowGraph flow={flow} method={method} />}
      </Answered>
    );
  }

  return (
    <LinkingContext value={linking}>
      <div className="page fixed">
        <Heading icon="symbol-method" title={method.name}>
          <Declaration text={method.declaration} />
          <Facts
            items={[
              <code key="descriptor">{method.descriptor}</code>,
              method.flags.join(' '),
              hasCode && count(method.instructions.length, 'instruction'),
              hasCode && `stack ${method.maxStack}, locals ${method.maxLocals}`,
            ]}
          />
        </Heading>
        <Tabs label="Views of the method" tabs={TABS} active={tab} onChange={onTab}>
          {content()}
        </Tabs>
      </div>
    </LinkingContext>
  );
}
