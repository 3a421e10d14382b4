import type { EntryLocation } from '../../extension/model/bytecode';
import { count } from '../../extension/model/wording';
import { Button } from '../shared/toolkit';
import { Answered, Notice } from './answered';
import { send } from './host';
import { baseName } from './navigation';
import { Facts, Heading, sizeText } from './parts';

const MANIFEST = 'META-INF/MANIFEST.MF';

export function JarOverview({ path, entries, bytes }: { path: string; entries: string[]; bytes: number }) {
  const classes = entries.filter((name) => name.endsWith('.class'));
  const packages = new Set(classes.map((name) => name.slice(0, name.lastIndexOf('/') + 1)));
  const releases = new Set(entries.flatMap((name) => /^META-INF\/versions\/(\d+)\//.exec(name)?.[1] ?? []));
  return (
    <div className="page">
      <Heading icon="archive" title={baseName(path)}>
        <Facts
          items={[
            count(classes.length, 'class', 'classes'),
            count(packages.size, 'package'),
            count(entries.length - classes.length, 'other file'),
            sizeText(bytes),
            releases.size > 0 && `versions for Java ${[...releases].join(', ')}`,
            entries.some((name) => /^META-INF\/[^/]+\.SF$/.test(name)) && 'signed',
          ]}
        />
      </Heading>
      <section>
        <Button icon="git-compare" onClick={() => send({ kind: 'compare' })}>
          Compare API with Another Version…
        </Button>
      </section>
      {entries.includes(MANIFEST) && (
        <section>
          <h2>Manifest</h2>
          <Content place={{ container: path, entry: MANIFEST }} />
        </section>
      )}
    </div>
  );
}

export function Resource({ place }: { place: EntryLocation }) {
  return (
    <div className="page">
      <Heading icon="file" title={baseName(place.entry)} />
      <section>
        <Content place={place} />
      </section>
    </div>
  );
}

function Content({ place }: { place: EntryLocation }) {
  return (
    <Answered question={{ type: 'resource', place }}>
      {({ text, bytes }) =>
        text ? <pre className="resource">{text}</pre> : <Notice>{sizeText(bytes)}, with no text to show.</Notice>
      }
    </Answered>
  );
}
