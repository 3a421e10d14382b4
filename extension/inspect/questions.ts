import * as z from 'zod';
import type { NameHash } from '../model/api';
import type { Call, ClassDifference, ClassView, ControlFlow, EntryLocation, Target } from '../model/bytecode';
import type { Reason } from '../model/reason';

const place = z.object({ container: z.string(), entry: z.string() });
const member = z.object({ name: z.string(), descriptor: z.string() });
const link = z.object({ kind: z.literal('class'), name: z.string(), member: member.optional() });

/** All that the viewer can ask. Paths are absolute. */
export const questionSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('file'), path: z.string() }),
  z.object({ type: z.literal('class'), place }),
  z.object({ type: z.literal('resource'), place }),
  z.object({ type: z.literal('flow'), place, member }),
  z.object({ type: z.literal('calls'), place, member }),
  z.object({ type: z.literal('names'), place }),
  /** `from` lists containers to look in, the first of which also chooses the class path. */
  z.object({ type: z.literal('link'), from: z.array(z.string()), link }),
  z.object({ type: z.literal('line'), source: z.string(), line: z.int() }),
  z.object({ type: z.literal('versions'), path: z.string() }),
  z.object({ type: z.literal('difference'), before: z.string(), after: z.string() }),
]);
export type Question = z.infer<typeof questionSchema>;

export interface Answers {
  file: { kind: 'jar'; entries: string[]; bytes: number } | { kind: 'class'; place: EntryLocation };
  class: ClassAnswer;
  /** Without `text` if it is binary or large. */
  resource: { bytes: number; text?: string };
  flow: ControlFlow;
  calls: Call[];
  names: NamesAnswer;
  link: Target;
  line: Target;
  /** Other files that look like versions of this one. */
  versions: { path: string; inUse: boolean }[];
  difference: DifferenceAnswer;
}

export interface ClassAnswer {
  place: EntryLocation;
  bytes: number;
  view: ClassView;
  /** The classes that its declarations may mention: the name as they spell it, and the internal one. */
  mentions: [string, string][];
  source?: SourceText;
}

export interface SourceText {
  /** Absent for a source within an archive. */
  file?: string;
  lines: string[];
  /** It was saved after the class was compiled, so its lines may have moved. */
  newer: boolean;
}

export interface NamesAnswer {
  className: string;
  /** The project whose sources were searched, if there is one that has been built. */
  root?: string;
  /** A local class has none. */
  names: (NameHash & { users: { path: string; line: number }[] })[];
}

export interface DifferenceAnswer {
  classes: ClassDifference[];
  /** The first wave of a build after the upgrade, if there is a project that has been built. */
  upgrade?: { root: string; sourceCount: number; sources: { path: string; reason: Reason }[] };
}
