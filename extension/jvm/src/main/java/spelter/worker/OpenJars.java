package spelter.worker;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipFile;

/**
 * Where an open jar is locked, scalac is told to open one anew for each class that it reads. The JVM shares the index of a
 * jar that is open already, so holding the classpath open for the length of a run makes that cheap.
 */
public final class OpenJars implements Closeable {
  /** Whether a jar must be closed when a run ends. {@code extension/compilers/jvm-options.ts} sets it. */
  public static final boolean ARE_LOCKED = Boolean.getBoolean("spelter.closeJars");

  private final List<ZipFile> jars = new ArrayList<>();

  public OpenJars(List<String> scalacOptions) {
    int at = scalacOptions.lastIndexOf("-classpath");
    if (!ARE_LOCKED || at < 0) return;
    for (var entry : scalacOptions.get(at + 1).split(File.pathSeparator)) {
      try {
        jars.add(new ZipFile(entry));
      } catch (IOException notAJar) {
        // scalac reports it, if it should be one.
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (var jar : jars) jar.close();
  }
}
