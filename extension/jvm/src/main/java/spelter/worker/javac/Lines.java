package spelter.worker.javac;

import com.sun.source.tree.CompilationUnitTree;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The lines of one source. javac maps them only when class files are to have line numbers, so not with -g:none. */
final class Lines {
  private final CompilationUnitTree unit;
  private int[] ends;

  Lines(CompilationUnitTree unit) {
    this.unit = unit;
  }

  int at(long position) {
    if (unit.getLineMap() != null) return (int) unit.getLineMap().getLineNumber(position);
    if (ends == null) ends = readEnds();
    int found = Arrays.binarySearch(ends, (int) position);
    return found < 0 ? -found : found + 1;
  }

  private int[] readEnds() {
    try {
      var text = unit.getSourceFile().getCharContent(true).toString();
      return IntStream.range(0, text.length())
          .filter(at -> text.charAt(at) == '\n' || (text.charAt(at) == '\r' && !text.startsWith("\n", at + 1)))
          .toArray();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
