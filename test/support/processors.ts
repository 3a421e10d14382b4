import path from 'node:path';
import { javac, writeTree } from './java-tools';

/** Compiles a processor `P` that runs `body` once into `folder/classes`, for a classpath or a processor path. */
export function processorIn(folder: string, body: string, version = 'latest()') {
  javac(folder, {
    'P.java': `import java.nio.file.*; import javax.annotation.processing.*; import javax.lang.model.*;
      @SupportedAnnotationTypes("*") @SupportedOptions({"a", "b"}) public class P extends AbstractProcessor {
        public SourceVersion getSupportedSourceVersion() { return SourceVersion.${version}; }
        void write(Object text) throws Exception {
          try (var out = processingEnv.getFiler().createResource(javax.tools.StandardLocation.CLASS_OUTPUT, "", "made.txt").openWriter()) {
            out.write("" + text);
          }
        }
        public boolean process(java.util.Set<? extends javax.lang.model.element.TypeElement> found, RoundEnvironment round) {
          try { if (round.processingOver()) { ${body} } } catch (Exception failure) { throw new IllegalStateException(failure); }
          return false;
        }
      }`,
  });
  writeTree(folder, { 'classes/META-INF/services/javax.annotation.processing.Processor': 'P' });
  return path.join(folder, 'classes');
}
