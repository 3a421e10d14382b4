package spelter.worker.scalac;

import java.io.File;
import java.io.IOException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import spelter.agent.Session;
import spelter.worker.Compilation;
import spelter.worker.CompilerLoader;
import spelter.worker.Job;
import spelter.worker.OpenJars;
import spelter.worker.observed.Observed;
import spelter.worker.observed.ScalacRun;
import spelter.worker.observed.Surroundings;
import xsbti.CompileCancelled;
import xsbti.CompileFailed;
import xsbti.VirtualFile;
import xsbti.VirtualFileRef;
import xsbti.compile.CompilerInterface2;
import xsbti.compile.DependencyChanges;
import xsbti.compile.SingleOutput;

/** Runs any version of scalac through its published bridge. */
public final class Scalac {
  /** {@code extension/compilers/protocol.ts} describes each field. */
  public record Request(
      List<String> compiler,
      String plugin,
      List<String> sources,
      List<String> options,
      String destination,
      Surroundings surroundings) {}

  /** A compiler is fast only once its classes are warm, so its loader is kept for the life of the worker. */
  private final Map<List<String>, CompilerLoader> loaders = new ConcurrentHashMap<>();

  public Compilation compile(Request request, Job job) throws IOException {
    boolean hasPlugins = request.options().stream().anyMatch(option -> option.startsWith("-Xplugin:"));
    // The session comes first, since it puts the probes into the compiler's classes as they are loaded.
    try (var session = request.surroundings().open(); var run = new ScalacRun(session, request.sources(), hasPlugins)) {
      var compilation = compile(request, run, job);
      return compilation.with(Observed.of(session, run.observations(), Collections.emptyList()));
    }
  }

  private Compilation compile(Request request, ScalacRun run, Job job) throws IOException {
    var loader = loaderFor(request);
    var bridges = ServiceLoader.load(CompilerInterface2.class, loader).iterator();
    if (!bridges.hasNext()) throw new IOException("no compiler bridge among " + request.compiler());
    var bridge = bridges.next();
    var destination = Paths.get(request.destination());
    var listener = new Listener(job, run);
    var facts = new Collector(destination);
    var sources = request.sources().stream().map(SourceFile::new).toArray(VirtualFile[]::new);
    var options = optionsOf(request);
    var thread = Thread.currentThread();
    var previous = thread.getContextClassLoader();
    var jars = new OpenJars(request.options());
    thread.setContextClassLoader(loader);
    try {
      bridge.run(sources, new NoChanges(), options, new Output(destination.toFile()), facts, listener, listener, listener);
    } catch (CompileCancelled cancelled) {
      return Compilation.cancelled();
    } catch (CompileFailed failed) {
      if (!listener.hasErrors() && !job.isCancelled()) return Compilation.refused(listener.complaints(failed));
    } finally {
      thread.setContextClassLoader(previous);
      jars.close();
    }
    // Scala 3 returns from a cancelled run as if it had succeeded.
    if (job.isCancelled()) return Compilation.cancelled();
    if (listener.hasErrors()) {
      return Compilation.failed(listener.messages(), listener.failedInParser(), run.declarations());
    }
    Session.checkProbesOf(loader);
    return Compilation.succeeded(listener.messages(), facts.sources(run), run.declarations());
  }

  /** The plugin's classes join the compiler's loader, so that they stay warm too. That loader has just compiled them. */
  private ClassLoader loaderFor(Request request) {
    var loader = loaders.computeIfAbsent(
        request.compiler(), paths -> new CompilerLoader(paths, "xsbti.", "spelter.worker.observed."));
    if (request.plugin() != null) loader.include(Paths.get(request.plugin(), "classes").toString());
    return loader;
  }

  private static String[] optionsOf(Request request) {
    var options = new ArrayList<>(request.options());
    if (request.plugin() != null) options.add(0, "-Xplugin:" + Paths.get(request.plugin(), "descriptor"));
    return options.toArray(new String[0]);
  }

  /** A folder or a jar. */
  private static final class Output implements SingleOutput {
    private static final long serialVersionUID = 1;

    private final File file;

    Output(File file) {
      this.file = file;
    }

    @Override
    @Deprecated
    public File getOutputDirectory() {
      return file;
    }
  }

  /** Only a resident compiler asks what changed, and each run has a new one. */
  private static final class NoChanges implements DependencyChanges {
    @Override
    public boolean isEmpty() {
      return true;
    }

    @Override
    @Deprecated
    public File[] modifiedBinaries() {
      return new File[0];
    }

    @Override
    public VirtualFileRef[] modifiedLibraries() {
      return new VirtualFileRef[0];
    }

    @Override
    public String[] modifiedClasses() {
      return new String[0];
    }
  }
}
