package spelter.worker.scalac;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import xsbti.BasicVirtualFileRef;
import xsbti.PathBasedFile;

/** A source with a real path, which macros and {@code -sourceroot} need. Its id is that path. */
final class SourceFile extends BasicVirtualFileRef implements PathBasedFile {
  private final Path path;

  SourceFile(String path) {
    super(path);
    this.path = Paths.get(path);
  }

  /** The inherited id has a slash for each backslash, and facts would be filed under a path that nobody asks for. */
  @Override
  public String id() {
    return path.toString();
  }

  @Override
  public Path toPath() {
    return path;
  }

  @Override
  public InputStream input() {
    try {
      return Files.newInputStream(path);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public long contentHash() {
    try {
      return Arrays.hashCode(Files.readAllBytes(path));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
