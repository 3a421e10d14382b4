import path from 'node:path';
import type { Corpus } from '../replay/corpus';

/** The text of each source to write, or `null` to delete it. */
export type Edit = Record<string, string | null>;

/**
 * Edits to a corpus's central class and to a marginal file. Each has a method of the benchmark's own from the start.
 * No edit gives a text that has been built before, so no cache has seen it.
 */
export class EditedProject {
  readonly isScala: boolean;
  private readonly members: string[] = [];
  private readonly hubParts: [head: string, tail: string];
  private edits = 0;

  constructor(private readonly corpus: Corpus) {
    const { file, declaration } = corpus.workday.hub;
    const text = this.textOf(file);
    // Members start on the line after the brace, which in Scala may hold a self type.
    const head = new RegExp(`${declaration}[^{]*\\{(\\s*\\w+(:.*)? =>)?.*\\n`, 'm').exec(text);
    if (!head) throw new Error(`${file} of ${corpus.name} has no declaration that matches ${declaration}.`);
    const end = head.index + head[0].length;
    this.hubParts = [text.slice(0, end), text.slice(end)];
    this.isScala = file.endsWith('.scala');
  }

  leafBody(): Edit {
    const { leaf } = this.corpus.workday;
    return { [leaf]: `${this.textOf(leaf)}\nclass BesideLeaf { ${this.method('public', 'edits', ++this.edits)} }\n` };
  }

  hubBody(): Edit {
    return this.hubWith();
  }

  /** The method stays through later edits. */
  newMethod(access: 'private' | 'public'): Edit {
    this.members.push(this.method(access, `added${this.members.length}`, 1));
    return this.hubWith();
  }

  /** The method goes with the next edit of the hub. */
  passingMethod(access: 'private' | 'public', body: string): Edit {
    return this.hubWith(this.method(access, 'passing', body));
  }

  /** The edit that adds it, and the one that deletes it. */
  newFile(): [Edit, Edit] {
    const { dir, ext } = path.posix.parse(this.corpus.workday.hub.file);
    const name = `Added${++this.edits}`;
    const text = `package ${dir.replaceAll('/', '.')};\nclass ${name} { ${this.method('public', 'size', 1)} }\n`;
    return [{ [`${dir}/${name}${ext}`]: text }, { [`${dir}/${name}${ext}`]: null }];
  }

  private hubWith(...passing: string[]): Edit {
    const [head, tail] = this.hubParts;
    const members = [this.method('private', 'editsSoFar', ++this.edits), ...this.members, ...passing];
    return { [this.corpus.workday.hub.file]: `${head}${members.join('\n')}\n${tail}` };
  }

  private method(access: 'private' | 'public', name: string, body: string | number) {
    if (!this.isScala) return `${access} int ${name}() { return ${body}; }`;
    return `${access === 'private' ? 'private ' : ''}def ${name}: Int = ${body}`;
  }

  private textOf(source: string) {
    return Buffer.from(this.corpus.before.get(source)).toString();
  }
}
