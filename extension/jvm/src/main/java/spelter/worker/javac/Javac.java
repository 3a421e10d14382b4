package spelter.worker.javac;

import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonList;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import spelter.agent.Session;
import spelter.worker.Compilation;
import spelter.worker.Job;
import spelter.worker.observed.Observed;
import spelter.worker.observed.Surroundings;

/** Runs the javac of the worker's own JDK. */
public final class Javac {
  /** {@code extension/compilers/protocol.ts} describes each field. */
  public record Request(
      List<String> sources,
      List<String> options,
      List<String> classpath,
      List<JavaModule> modulePath,
      List<String> sourcePath,
      Set<String> implicitSources,
      Map<String, String> resources,
      String earlier,
      String destination,
      String generated,
      String stamp,
      boolean declaresMethods,
      Processors.Request processors,
      Surroundings surroundings) {}

  public record JavaModule(String name, List<String> paths) {}

  private final FileManagers fileManagers = new FileManagers();

  public Compilation compile(Request request, Job job) throws IOException {
    var compiler = ToolProvider.getSystemJavaCompiler();
    var lease = fileManagers.take(compiler, request);
    var printed = new StringWriter();
    boolean reusable = false;
    var session = request.surroundings() == null ? null : request.surroundings().open();
    var inspector = session == null ? null : new Inspector(session, request.options());
    try (var processors = new Processors(request.processors(), inspector, lease.messages())) {
      var compilation = run(compiler, lease, processors, inspector, request, printed, job);
      reusable = !compilation.outcome().equals("refused");
      if (session == null) return compilation;
      Session.checkProbesOf(compiler.getClass().getClassLoader());
      var observations = inspector.observations();
      observations.addAll(processors.observations());
      return compilation.with(Observed.of(session, observations, processors.conducts()));
    } finally {
      if (session != null) session.close();
      fileManagers.giveBack(lease, reusable);
      if (!printed.toString().trim().isEmpty()) job.log(printed.toString());
    }
  }

  private static Compilation run(
      JavaCompiler compiler,
      FileManagers.Lease lease,
      Processors processors,
      Inspector inspector,
      Request request,
      StringWriter printed,
      Job job)
      throws IOException {
    StandardJavaFileManager standard = lease.manager();
    var messages = lease.messages();
    var files = new ModuleFiles(standard, lease.platform(), request, processors);
    var sources = standard.getJavaFileObjectsFromStrings(request.sources());
    JavacTask task;
    try {
      JavaCompiler.CompilationTask plain =
          compiler.getTask(printed, files, messages, lease.unheard(request.options()), null, sources);
      task = (JavacTask) plain;
      task.setProcessors(processors.load());
      files.arrange();
    } catch (IllegalArgumentException refusal) {
      return Compilation.refused(refusal.getMessage());
    } catch (ReflectiveOperationException | LinkageError failure) {
      var error = Messages.error("An annotation processor could not be loaded: " + failure);
      return Compilation.failed(singletonList(error), false, emptyMap());
    }
    task.setLocale(Locale.ROOT);
    if (inspector != null) inspector.start(task);
    var collector = new Collector(task, request, inspector, messages, job);
    task.addTaskListener(collector);
    boolean succeeded;
    try {
      succeeded = task.call();
    } catch (RuntimeException failure) {
      if (failure.getCause() instanceof CancellationException) return Compilation.cancelled();
      if (failure instanceof IllegalStateException && failure.getCause() == null) {
        return Compilation.refused(failure.getMessage());
      }
      throw failure;
    }
    if (job.isCancelled()) return Compilation.cancelled();
    // Bytes that don't fit the encoding fail the javac command, but are counted apart from the task's own errors.
    if (succeeded && !messages.hasErrors()) {
      files.withdrawUnchangedResources();
      return Compilation.succeeded(messages.all(), collector.sources(files, processors), collector.declarations.bySource());
    }
    // javac prints the trace of its own crash, and reports no error.
    if (!messages.hasErrors()) throw new IllegalStateException("javac ended abnormally: " + printed);
    return Compilation.failed(messages.all(), collector.failedInParser(), collector.declarations.bySource());
  }
}
