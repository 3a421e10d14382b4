package spelter.worker.javac;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import spelter.worker.Compilation;
import spelter.worker.Job;

/** Runs the javac of the worker's own JDK. */
public final class Javac {
  /**
   * {@code earlier} holds what earlier runs made of this module. {@code stamp} changes when the content of a jar on a
   * path does.
   */
  public record Request(
      List<String> sources,
      List<String> options,
      List<String> classpath,
      List<String> modulePath,
      String earlier,
      String destination,
      String stamp,
      Processors.Request processors) {}

  private final FileManagers fileManagers = new FileManagers();

  public Compilation compile(Request request, Job job) throws IOException {
    var compiler = ToolProvider.getSystemJavaCompiler();
    var lease = fileManagers.take(compiler, request);
    var printed = new StringWriter();
    boolean reusable = false;
    try (var processors = new Processors(request.processors())) {
      var compilation = run(compiler, lease, processors, request, printed, job);
      reusable = !compilation.outcome().equals("refused");
      return compilation;
    } finally {
      fileManagers.giveBack(lease, reusable);
      if (!printed.toString().isBlank()) job.log(printed.toString());
    }
  }

  private static Compilation run(
      JavaCompiler compiler,
      FileManagers.Lease lease,
      Processors processors,
      Request request,
      StringWriter printed,
      Job job)
      throws IOException {
    StandardJavaFileManager standard = lease.manager();
    var messages = lease.messages();
    var files = new ModuleFiles(standard);
    var sources = standard.getJavaFileObjectsFromPaths(request.sources().stream().map(Path::of).toList());
    JavacTask task;
    try {
      task = (JavacTask) compiler.getTask(printed, files, messages, request.options(), null, sources);
      task.setProcessors(processors.load());
    } catch (IllegalArgumentException refusal) {
      return Compilation.refused(refusal.getMessage());
    } catch (ReflectiveOperationException | LinkageError failure) {
      return Compilation.failed(List.of(Messages.error("An annotation processor could not be loaded: " + failure)), false);
    }
    files.arrange(request);
    task.setLocale(Locale.ROOT);
    var collector = new Collector(task, messages, job);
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
      return Compilation.succeeded(messages.all(), collector.sources(files, processors));
    }
    // javac prints the trace of its own crash, and reports no error.
    if (!messages.hasErrors()) throw new IllegalStateException("javac ended abnormally: " + printed);
    return Compilation.failed(messages.all(), collector.failedInParser());
  }
}
