import { useMemo } from 'react';
import type { ClassAnswer } from '../../extension/inspect/questions';
import { type MemberView, sameMember } from '../../extension/model/bytecode';
import { classNameOf } from '../../extension/model/class-names';
import { MethodPage, type MethodTab } from './method-page';
import { Names } from './names';
import { type ClassRoute, useNavigation } from './navigation';
import { Attributes, Facts, Heading, sizeText, SourceLink } from './parts';
import { Pool } from './pool';
import { Declaration, type Linking, LinkingContext } from './rich-text';
import { keyOf, shortName } from './spelling';

interface Props {
  answer: ClassAnswer;
  route: ClassRoute;
  tab: MethodTab;
  onTab: (tab: MethodTab) => void;
}

export function ClassPage({ answer, route, tab, onTab }: Props) {
  const { go, follow } = useNavigation();
  const { view, place } = answer;
  const linking = useMemo(
    (): Linking => ({
      mentions: new Map(answer.mentions),
      open(link) {
        if (link.kind === 'constant') go({ kind: 'class', place, section: 'pool', constant: link.index });
        if (link.kind !== 'class') return;
        // A copy of a class may lie under another name, where a search by name would miss it.
        const members = [...view.fields, ...view.methods];
        const isOwn = link.name === view.name && (!link.member || members.some((m) => sameMember(m, link.member)));
        if (isOwn) go({ kind: 'class', place, member: link.member });
        else follow(link, place.container);
      },
    }),
    [answer.mentions, view, place, go, follow],
  );

  function content() {
    if (route.section === 'pool') return <Pool constants={view.constants} wanted={route.constant} />;
    if (route.section === 'names') return <Names place={place} />;
    const method = view.methods.find((each) => sameMember(each, route.member));
    if (method) return <MethodPage key={keyOf(method)} {...{ answer, method, tab, onTab }} line={route.line} />;
    const field = view.fields.find((each) => sameMember(each, route.member));
    return field ? <FieldPage field={field} /> : <Overview answer={answer} />;
  }

  return (
    <LinkingContext key={`${place.container} ${place.entry}`} value={linking}>
      {content()}
    </LinkingContext>
  );
}

const SCALA = { pickle: 'Scala 2, with its pickle', tasty: 'Scala 3, with a TASTy file', marker: 'Scala' };

function Overview({ answer: { view, bytes, source } }: { answer: ClassAnswer }) {
  const members = (title: string, list: MemberView[]) =>
    list.length > 0 && (
      <section>
        <h2>{title}</h2>
        <ul className="declarations">
          {list.map(({ name, descriptor, declaration }) => (
            <li key={keyOf({ name, descriptor })}>
              <Declaration
                text={declaration}
                name={{
                  text: name === '<init>' ? classNameOf(view.name) : name.replace('<clinit>', 'clinit'),
                  link: { kind: 'class', name: view.name, member: { name, descriptor } },
                }}
              />
            </li>
          ))}
        </ul>
      </section>
    );
  return (
    <div className="page">
      <Heading icon="symbol-class" title={shortName(view.name)}>
        <Declaration text={view.declaration} />
        <Facts
          items={[
            source?.file ? <SourceLink path={source.file} /> : view.sourceFile,
            `version ${view.version}`,
            view.scala && SCALA[view.scala],
            sizeText(bytes),
            view.flags.join(' '),
          ]}
        />
      </Heading>
      {members('Fields', view.fields)}
      {members('Methods', view.methods)}
      {view.attributes.length > 0 && (
        <section>
          <h2>Attributes</h2>
          <Attributes attributes={view.attributes} />
        </section>
      )}
    </div>
  );
}

function FieldPage({ field }: { field: MemberView }) {
  return (
    <div className="page">
      <Heading icon="symbol-field" title={field.name}>
        <Declaration text={field.declaration} />
        <Facts items={[<code key="descriptor">{field.descriptor}</code>, field.flags.join(' ')]} />
      </Heading>
      <section>
        <Attributes attributes={field.attributes} />
      </section>
    </div>
  );
}
