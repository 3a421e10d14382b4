package spelter.worker;

import java.io.PrintWriter;
import java.io.StringWriter;

/** An exception that a compiler, or code that it ran, let out. */
public record Crash(String message, String trace) {
  public static Crash of(Throwable failure) {
    var trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return new Crash(failure.toString(), trace.toString());
  }
}
