package spelter.worker.javac;

import static java.util.Collections.emptyList;

import java.io.Closeable;
import java.io.IOException;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.annotation.processing.Processor;
import spelter.worker.CompilerLoader;

/** The annotation processors of one run, and what each was seen to do. They are loaded anew, so none keeps state. */
public final class Processors implements Closeable {
  /** {@code isolating} are those of {@code names} that promise to make each file from one source. */
  public record Request(List<String> path, List<String> names, List<String> isolating) {}

  /**
   * The processors that looked at a source, and the files that they made from it. For the whole run, the annotations
   * that the others asked for, which make a source that bears one an input too, and the resources that any asked for.
   */
  record Facts(Set<String> seenBy, Set<String> generated, Set<String> watched, Set<String> resources) {}

  private final Request request;
  private final Map<String, Facts> facts = new HashMap<>();
  private final Set<String> watched = new TreeSet<>();
  private final Set<String> resources = new TreeSet<>();
  private final URLClassLoader loader;

  Processors(Request request) {
    this.request = request;
    // In JDK 8, javac lies on the worker's classpath.
    loader = new URLClassLoader(CompilerLoader.urlsOf(request.path()), new CompilerLoader(emptyList(), "com.sun."));
  }

  /** javac's plugins come from the same path. */
  ClassLoader loader() {
    return loader;
  }

  List<Processor> load(Messages messages) throws ReflectiveOperationException {
    var processors = new ArrayList<Processor>();
    for (var name : request.names()) {
      var processor = loader.loadClass(name).asSubclass(Processor.class).getConstructor().newInstance();
      processors.add(new WatchedProcessor(processor, request.isolating().contains(name), this, messages));
    }
    return processors;
  }

  /** Null in a run with no processors. */
  Facts factsOf(String source) {
    if (request.names().isEmpty()) return null;
    return facts.computeIfAbsent(source, key -> new Facts(new TreeSet<>(), new TreeSet<>(), watched, resources));
  }

  void watch(String annotation) {
    watched.add(annotation);
  }

  void noteResource(String path) {
    resources.add(path);
  }

  @Override
  public void close() throws IOException {
    loader.close();
  }
}
