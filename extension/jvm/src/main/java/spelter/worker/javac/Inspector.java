package spelter.worker.javac;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import javax.lang.model.element.Element;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.tools.JavaFileObject;
import spelter.agent.Event;
import spelter.agent.Probes;
import spelter.agent.Session;
import spelter.worker.observed.Observation;

/** Sees which classes a processor or a plugin looks at while it runs, and what it asks of each. */
final class Inspector implements Probes.Listener {
  /** A processor or a plugin. */
  static class Code {
    final Observation shared;
    /** The source that it is at work on, as far as can be told. */
    String source = "";

    Code(String name) {
      shared = new Observation(name, true);
    }

    /** Whether {@link #source} is known for sure, so that what it looks at concerns that source alone. */
    boolean worksBySource() {
      return true;
    }

    /** Hears an event that is not about a symbol. */
    void hear(Event event, Object self, Object first, Object second, Object last) {}

    /** Hears that it looks at a class of one of the run's sources. */
    void lookAt(String file, String aspect) {}
  }

  private static final Code COMPILER = new Code("javac");

  private final Session session;
  private final Deque<Code> running = new ArrayDeque<>();
  /** All of javac's listeners but Spelter's own: plugins, doclint, and those that processors add. */
  private final Code plugins;
  private final boolean hasPlugins;
  private final Map<String, Observation> bySource = new LinkedHashMap<>();
  private final Map<String, String> files = new HashMap<>();
  private final Map<Element, String> names = new IdentityHashMap<>();
  private Elements elements;
  /** Our own questions raise events too. */
  private boolean isBusy;

  Inspector(Session session, List<String> options) {
    this.session = session;
    var named = options.stream().filter(option -> option.startsWith("-Xplugin:")).findFirst();
    plugins = new Code(named.map(option -> option.split("[: ]")[1]).orElse("a compiler plugin"));
    hasPlugins = named.isPresent();
  }

  void start(JavacTask task) {
    elements = task.getElements();
    Session.probeJavac();
    session.listen(this);
  }

  /** Lasts until the matching {@link #leave}. */
  void run(Code code) {
    running.push(code);
    activate();
  }

  /** What Spelter's own listener looks at is no input. */
  void pause() {
    run(COMPILER);
  }

  void leave() {
    running.pop();
    activate();
  }

  /** A processor asks its Filer for a resource, which javac looks up. */
  void noteResource(String path) {
    running.stream().filter(code -> code != COMPILER).findFirst().ifPresent(code -> code.shared.saw("resource", path));
  }

  List<Observation> observations() {
    var all = new ArrayList<>(bySource.values());
    if (hasPlugins) all.add(plugins.shared);
    return all;
  }

  void noteSource(CompilationUnitTree unit) {
    var file = Messages.pathOf(unit.getSourceFile());
    var prefix = unit.getPackageName() == null ? "" : unit.getPackageName() + ".";
    if (unit.getSourceFile().isNameCompatible("package-info", JavaFileObject.Kind.SOURCE)) {
      files.put(prefix + "package-info", file);
    }
    for (var declaration : unit.getTypeDecls()) {
      if (declaration instanceof ClassTree type) files.put(prefix + type.getSimpleName(), file);
    }
  }

  /** The source that declares the element, or nothing if it comes from a class file. */
  String fileOf(Element element) {
    var holder = holderOf(element);
    if (holder == null) return "";
    // The binary name of a nested class starts with that of the class around it.
    for (var name = classNameOf(holder); ; name = name.substring(0, name.lastIndexOf('$'))) {
      if (files.containsKey(name) || name.indexOf('$') < 0) return files.getOrDefault(name, "");
    }
  }

  @Override
  public void enter(Event event, Object self, Object first, Object second, Object last) {
    var code = running.isEmpty() ? COMPILER : running.peek();
    if (isBusy || (code == COMPILER && !event.isSpan())) return;
    var next = COMPILER;
    isBusy = true;
    try {
      if (event == Event.TASK_LISTENER) next = pluginsAt((TaskEvent) first);
      else if (code != COMPILER) hear(code, event, self, first, second, last);
      // What a plugin has javac resolve is in no tree.
      if (event == Event.TYPING && code == plugins) next = plugins;
    } finally {
      isBusy = false;
    }
    // What javac itself looks up on behalf of a processor shows in the facts of the source.
    if (event.isSpan()) run(next);
  }

  @Override
  public void exit(Event event) {
    if (!isBusy) leave();
  }

  private void hear(Code code, Event event, Object self, Object first, Object second, Object last) {
    switch (event) {
      case SYMBOL -> look(code, self, "header");
      case MEMBERS -> look(code, self, "members");
      case MEMBER_LIST -> look(code, self, "order");
      case ANNOTATIONS -> look(code, self, "annotations");
      case PARAMETERS -> look(code, self, "parameters");
      case TEXT -> look(code, first, "text");
      case NAMED ->
          observationOf(code).named.computeIfAbsent(code.source, key -> new TreeSet<>()).add(String.valueOf(last));
      case TYPING -> {
        // Doclint goes through all the sources when it hears of the first.
        if (code.worksBySource()) code.source = sourceOf(second);
      }
      default -> code.hear(event, self, first, second, last);
    }
  }

  private void look(Code code, Object symbol, String aspect) {
    var holder = symbol instanceof Element element ? holderOf(element) : null;
    if (holder instanceof PackageElement whole && !aspect.equals("annotations") && !aspect.equals("text")) {
      // Every lookup of a class asks its package for its members.
      if (aspect.equals("order")) observationOf(code).packages.add(whole.getQualifiedName().toString());
    } else if (holder != null) {
      var name = classNameOf(holder);
      if (name.startsWith("java.")) return;
      var file = fileOf(holder);
      if (!file.isEmpty()) code.lookAt(file, aspect);
      boolean isElsewhere = !code.source.isEmpty() && !code.source.equals(file);
      if (!code.worksBySource() || isElsewhere) observationOf(code).inspect(name, aspect);
    }
  }

  private Observation observationOf(Code code) {
    if (!code.worksBySource() || code.source.isEmpty()) return code.shared;
    return bySource.computeIfAbsent(code.shared.by + " " + code.source, key -> {
      var observation = new Observation(code.shared.by, false);
      observation.inputs.add(code.source);
      return observation;
    });
  }

  private String classNameOf(Element holder) {
    return names.computeIfAbsent(holder, key -> key instanceof TypeElement type
        ? elements.getBinaryName(type).toString()
        : ((PackageElement) key).getQualifiedName() + ".package-info");
  }

  /** The class or the package that declares an element, or that it is. */
  private static Element holderOf(Element element) {
    var holder = element;
    while (holder != null && !(holder instanceof TypeElement) && !(holder instanceof PackageElement)) {
      holder = holder.getEnclosingElement();
    }
    return holder;
  }

  private Code pluginsAt(TaskEvent event) {
    plugins.source = event.getSourceFile() == null ? "" : Messages.pathOf(event.getSourceFile());
    return plugins;
  }

  private static String sourceOf(Object environment) {
    try {
      var unit = (CompilationUnitTree) environment.getClass().getField("toplevel").get(environment);
      return Messages.pathOf(unit.getSourceFile());
    } catch (ReflectiveOperationException otherJavac) {
      throw new IllegalStateException(otherJavac);
    }
  }

  private void activate() {
    var code = running.isEmpty() ? COMPILER : running.peek();
    session.route(code == COMPILER ? null : code.shared);
    session.watch(code != COMPILER);
  }
}
