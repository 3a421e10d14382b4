package spelter.worker.javac;

import java.io.Closeable;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.annotation.processing.Processor;

/** The annotation processors of one run, and what each was seen to do. They are loaded anew, so none keeps state. */
public final class Processors implements Closeable {
  /** {@code isolating} are those of {@code names} that promise to make each file from one source. */
  public record Request(List<String> path, List<String> names, List<String> isolating) {}

  /**
   * The processors that looked at a source, the files that they made from it, and the annotations that the others
   * asked for, which make a source that bears one an input too.
   */
  record Facts(Set<String> seenBy, Set<String> generated, Set<String> watched) {}

  private final Request request;
  private final Map<String, Facts> facts = new HashMap<>();
  private final Set<String> watched = new TreeSet<>();
  private URLClassLoader loader;

  Processors(Request request) {
    this.request = request;
  }

  List<Processor> load() throws IOException, ReflectiveOperationException {
    var processors = new ArrayList<Processor>();
    if (request.names().isEmpty()) return processors;
    var urls = new ArrayList<URL>();
    for (var entry : request.path()) urls.add(Path.of(entry).toUri().toURL());
    loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    for (var name : request.names()) {
      var processor = loader.loadClass(name).asSubclass(Processor.class).getConstructor().newInstance();
      processors.add(new WatchedProcessor(processor, request.isolating().contains(name), this));
    }
    return processors;
  }

  /** Null in a run with no processors. */
  Facts factsOf(String source) {
    if (request.names().isEmpty()) return null;
    return facts.computeIfAbsent(source, key -> new Facts(new TreeSet<>(), new TreeSet<>(), watched));
  }

  void watch(String annotation) {
    watched.add(annotation);
  }

  @Override
  public void close() throws IOException {
    if (loader != null) loader.close();
  }
}
