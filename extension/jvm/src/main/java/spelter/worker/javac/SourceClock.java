package spelter.worker.javac;

import com.sun.source.tree.ClassTree;
import com.sun.source.util.TaskEvent;
import java.util.HashMap;
import java.util.Map;
import javax.lang.model.element.TypeElement;
import spelter.worker.observed.Timesheet;

/** Tells the timesheet which source javac is at work on. It enters all sources at once, which is no source's time. */
final class SourceClock {
  private final Timesheet timesheet = Timesheet.current();
  /** By the name of each top-level class. */
  private final Map<String, String> files = new HashMap<>();

  SourceClock() {
    // The name of a class is there without completing it.
    timesheet.findSourcesBy(type -> files.get(((TypeElement) type).getQualifiedName().toString()));
  }

  void started(TaskEvent event) {
    var isOfOneSource = switch (event.getKind()) {
      case PARSE, ANALYZE, GENERATE -> event.getSourceFile() != null;
      default -> false;
    };
    timesheet.setUnit(isOfOneSource ? Messages.pathOf(event.getSourceFile()) : null);
  }

  void finished(TaskEvent event) {
    if (event.getKind() == TaskEvent.Kind.PARSE) {
      var unit = event.getCompilationUnit();
      var prefix = unit.getPackageName() == null ? "" : unit.getPackageName() + ".";
      for (var declaration : unit.getTypeDecls()) {
        if (declaration instanceof ClassTree type) files.put(prefix + type.getSimpleName(), Messages.pathOf(unit.getSourceFile()));
      }
    }
    // A class is lowered between its analysis and the start of its generation.
    if (event.getKind() != TaskEvent.Kind.ANALYZE) timesheet.setUnit(null);
  }
}
