package spelter.worker.javac;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import java.io.Closeable;
import java.io.IOException;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import javax.annotation.processing.Processor;
import javax.lang.model.element.Element;
import spelter.worker.CompilerLoader;
import spelter.worker.observed.Observation;

/** The annotation processors of one run, and what each was seen to do. They are loaded anew, so none keeps state. */
public final class Processors implements Closeable {
  /** {@code extension/compilers/protocol.ts} describes each field. */
  public record Request(
      List<String> path,
      List<String> names,
      List<String> isolating,
      List<WatchedProcessor.Conduct> dormant,
      Set<String> knownOptions) {}

  /** Of one source. */
  record Facts(Set<String> seenBy, Set<String> generated, Set<String> unclaimed, Set<String> messages) {}

  private final Request request;
  private final Inspector inspector;
  private final Messages messages;
  private final Map<String, Facts> facts = new HashMap<>();
  private final List<WatchedProcessor> watched = new ArrayList<>();
  private final URLClassLoader loader;
  private Element[] origins;

  Processors(Request request, Inspector inspector, Messages messages) {
    this.request = request;
    this.inspector = inspector;
    this.messages = messages;
    // In JDK 8, javac lies on the worker's classpath.
    loader = new URLClassLoader(CompilerLoader.urlsOf(request.path()), new CompilerLoader(emptyList(), "com.sun."));
  }

  /** javac's plugins come from the same path. */
  ClassLoader loader() {
    return loader;
  }

  List<Processor> load() throws ReflectiveOperationException {
    if (request.names().isEmpty()) return emptyList();
    for (var name : request.names()) {
      var processor = loader.loadClass(name).asSubclass(Processor.class).getConstructor().newInstance();
      var dormant = request.dormant().stream().filter(conduct -> conduct.name.equals(name)).findFirst();
      watched.add(new WatchedProcessor(processor, dormant.orElse(null), this, inspector));
    }
    var lookout = new Lookout(request.knownOptions());
    messages.onUnclaimed(listed ->
        lookout.eachBearer(listed, (bearer, name) -> factsOf(inspector.fileOf(bearer)).unclaimed().add(name)));
    var all = new ArrayList<Processor>(watched);
    all.add(0, lookout);
    return all;
  }

  /** Null in a run with no processors. */
  Facts factsOf(String source) {
    if (request.names().isEmpty()) return null;
    return facts.computeIfAbsent(
        source, key -> new Facts(new TreeSet<>(), new TreeSet<>(), new TreeSet<>(), new TreeSet<>()));
  }

  List<WatchedProcessor.Conduct> conducts() {
    return watched.stream().map(processor -> processor.conduct).filter(Objects::nonNull).collect(toList());
  }

  List<Observation> observations() {
    var called = watched.stream().filter(processor -> processor.conduct != null);
    return called.map(processor -> processor.shared).collect(toList());
  }

  boolean isIsolating(String name) {
    return request.isolating().contains(name);
  }

  void noteStartOf(String name) {
    messages.noteStartOf(name);
  }

  void noteMessage(String text, String source) {
    factsOf(source).messages().add(text);
  }

  /** The next file that javac opens for output is made from these, or with null from no source in particular. */
  void expectFileFor(Element[] next) {
    origins = next;
  }

  void noteOutput(String file) {
    for (var origin : origins == null ? new Element[0] : origins) {
      if (origin != null) factsOf(inspector.fileOf(origin)).generated().add(file);
    }
    origins = null;
  }

  void noteResource(String path) {
    if (inspector != null) inspector.noteResource(path);
  }

  @Override
  public void close() throws IOException {
    loader.close();
  }
}
