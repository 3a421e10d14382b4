import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { writeFiles, type Files } from '../../support/project-files';
import type { Victim } from './victim';

const PROCESSOR = `
import java.nio.file.*;
import java.util.Set;
import javax.annotation.processing.*;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;

@SupportedAnnotationTypes("*")
public class Gate extends AbstractProcessor {
  public SourceVersion getSupportedSourceVersion() { return SourceVersion.latest(); }

  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    Path shut = Path.of(FOLDER, "shut");
    while (Files.exists(shut)) {
      try {
        Files.writeString(Path.of(FOLDER, "reached"), "");
        Thread.sleep(20);
      } catch (Exception ignored) {
        // A compiler that is busy doesn't notice an interruption either.
      }
    }
    return false;
  }
}`;

/** An annotation processor that holds javac in mid-compilation, after it has read the sources, for as long as told. */
export class Gate {
  private readonly folder: string;

  constructor(victim: Victim) {
    this.folder = victim.scratch;
    writeFiles(
      victim.at('lib'),
      {},
      {
        'Gate.java': PROCESSOR.replaceAll('FOLDER', JSON.stringify(this.folder)),
        'gate/META-INF/services/javax.annotation.processing.Processor': 'Gate\n',
      },
    );
    execFileSync('javac', ['-d', 'gate', 'Gate.java'], { cwd: victim.at('lib') });
  }

  /** The same project with the gate in `app`, which is compiled once `core` has been written. */
  static in(files: Files): Files {
    const config = JSON.parse(files['spelter.json']);
    config.modules.app.classpath = ['lib/gate'];
    return { ...files, 'spelter.json': JSON.stringify(config) };
  }

  shut() {
    fs.rmSync(path.join(this.folder, 'reached'), { force: true });
    fs.writeFileSync(path.join(this.folder, 'shut'), '');
  }

  async reached() {
    await expect.poll(() => fs.existsSync(path.join(this.folder, 'reached')), { timeout: 120_000 }).toBe(true);
  }

  open() {
    fs.rmSync(path.join(this.folder, 'shut'));
  }
}
