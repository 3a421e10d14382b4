package spelter.testing;

import com.google.gson.Gson;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** Lines of JSON in a file, each written at once, so that they outlast a test that ends the JVM. */
final class Events {
  private final Gson gson = new Gson();
  private final OutputStream file;

  Events(String path) throws IOException {
    file = new FileOutputStream(path);
  }

  void found(String suite, String framework) {
    Map<String, Object> event = eventOf("found", suite);
    event.put("framework", framework);
    write(event);
  }

  void started(String test) {
    write(eventOf("started", test));
  }

  /** {@code thrown} may be null. */
  void finished(String test, String outcome, long ms, Throwable thrown) {
    Map<String, Object> event = eventOf("finished", test);
    event.put("outcome", outcome);
    event.put("ms", Math.max(0, ms));
    if (thrown != null) {
      StringWriter stack = new StringWriter();
      thrown.printStackTrace(new PrintWriter(stack));
      boolean isAssertion = thrown instanceof AssertionError && thrown.getMessage() != null;
      event.put("message", isAssertion ? thrown.getMessage() : thrown.toString());
      event.put("stack", stack.toString());
      event.put("expected", textOf(thrown, "getExpected"));
      event.put("actual", textOf(thrown, "getActual"));
    }
    write(event);
  }

  void ended(Collection<?> accesses) {
    Map<String, Object> event = eventOf("ended", null);
    event.put("accesses", accesses);
    write(event);
  }

  /** JUnit 4 and opentest4j have getters of these names. The latter wraps its values. */
  private static String textOf(Object owner, String getter) {
    try {
      Method method = owner.getClass().getMethod(getter);
      Object value = method.invoke(owner);
      if (value == null) return null;
      return value.getClass().getName().equals("org.opentest4j.ValueWrapper") ? textOf(value, "getStringRepresentation") : value.toString();
    } catch (ReflectiveOperationException | RuntimeException absent) {
      return null;
    }
  }

  private static Map<String, Object> eventOf(String kind, String name) {
    Map<String, Object> event = new LinkedHashMap<>();
    event.put("kind", kind);
    event.put("name", name);
    return event;
  }

  private synchronized void write(Object event) {
    try {
      file.write((gson.toJson(event) + "\n").getBytes(StandardCharsets.UTF_8));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
