package spelter.worker.javac;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.sun.source.tree.ClassTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import spelter.worker.Job;

/** Reads each class's tree between its attribution and its lowering, which would erase what the source says. */
final class Collector implements TaskListener {
  record Facts(String file, List<HeldClass.Product> products, String uses, Processors.Facts processing) {}

  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private final SourceClock clock = new SourceClock();
  private final JavacTask task;
  private final Messages messages;
  private final Job job;
  private final Map<String, UseScanner> scanners = new LinkedHashMap<>();
  private final Set<String> given;
  final Declarations declarations;
  /** Null unless processors or plugins may look at the module's classes. */
  private final Inspector inspector;
  /** A source that javac finds by itself may be entered before its imports are resolved. */
  private final Set<UseScanner> late = new HashSet<>();
  private Hierarchy hierarchy;
  private boolean failedInParser;

  Collector(JavacTask task, Javac.Request request, Inspector inspector, Messages messages, Job job) {
    this.inspector = inspector;
    this.given = new HashSet<>(request.sources());
    this.declarations = new Declarations(request.declaresMethods());
    this.task = task;
    this.messages = messages;
    this.job = job;
  }

  List<Facts> sources(ModuleFiles files, Processors processors) {
    var sources = new ArrayList<Facts>();
    scanners.forEach((file, scanner) ->
        sources.add(new Facts(file, files.productsOf(file), GSON.toJson(scanner.uses()), processors.factsOf(file))));
    return sources;
  }

  boolean failedInParser() {
    return failedInParser;
  }

  @Override
  public void started(TaskEvent event) {
    if (job.isCancelled()) throw new CancellationException();
    if (event.getKind() == TaskEvent.Kind.ENTER) hierarchy = null;
    clock.started(event);
  }

  @Override
  public void finished(TaskEvent event) {
    if (inspector != null) inspector.pause();
    try {
      switch (event.getKind()) {
        case PARSE -> failedInParser |= scanners.isEmpty() && messages.hasErrors();
        case ENTER -> enter(event);
        case ANALYZE -> analyse(event);
        default -> {}
      }
      clock.finished(event);
    } finally {
      if (inspector != null) inspector.leave();
    }
  }

  /** Each round of annotation processing enters the sources again, with new symbols. The last one counts. */
  private void enter(TaskEvent event) {
    if (hierarchy == null) hierarchy = new Hierarchy(task.getElements(), task.getTypes());
    var scanner = new UseScanner(task, hierarchy, event.getCompilationUnit(), inspector != null);
    scanners.put(Messages.pathOf(event.getSourceFile()), scanner);
    scanner.scanImports();
    if (inspector != null) inspector.noteSource(event.getCompilationUnit());
    if (!given.contains(Messages.pathOf(event.getSourceFile()))) late.add(scanner);
  }

  private void analyse(TaskEvent event) {
    var unit = event.getCompilationUnit();
    var scanner = unit == null ? null : scanners.get(Messages.pathOf(unit.getSourceFile()));
    if (scanner == null) return;
    declarations.read(unit, event.getTypeElement());
    if (messages.hasErrors()) return;
    if (late.remove(scanner)) scanner.scanImports();
    var root = new TreePath(unit);
    for (var declaration : unit.getTypeDecls()) {
      if (declaration instanceof ClassTree type
          && event.getTypeElement() != null
          && type.getSimpleName().equals(event.getTypeElement().getSimpleName())) {
        scanner.scan(new TreePath(root, type), null);
        return;
      }
    }
    // What is left is a package-info or a module-info.
    scanner.scan(root, null);
  }
}
