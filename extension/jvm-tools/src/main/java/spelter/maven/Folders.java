package spelter.maven;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashMap;
import java.util.Map;

final class Folders {
  private Folders() {}

  /** Each file, with the time when it was last written. */
  static Map<Path, Long> timesUnder(Path folder) throws IOException {
    Map<Path, Long> times = new LinkedHashMap<>();
    if (!Files.isDirectory(folder)) return times;
    Files.walkFileTree(
        folder,
        new SimpleFileVisitor<Path>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            times.put(file, attributes.lastModifiedTime().toMillis());
            return FileVisitResult.CONTINUE;
          }
        });
    return times;
  }
}
