package spelter.worker.scalac;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import spelter.worker.Compilation;
import spelter.worker.Job;
import xsbti.CompileCancelled;
import xsbti.CompileFailed;
import xsbti.VirtualFile;
import xsbti.VirtualFileRef;
import xsbti.compile.CompilerInterface2;
import xsbti.compile.DependencyChanges;
import xsbti.compile.SingleOutput;

/** Runs any version of scalac through its published bridge. */
public final class Scalac {
  public record Request(List<String> compiler, List<String> sources, List<String> options, String destination) {}

  /** A compiler is fast only once its classes are warm, so its loader is kept for the life of the worker. */
  private final Map<List<String>, ClassLoader> loaders = new ConcurrentHashMap<>();

  public Compilation compile(Request request, Job job) throws IOException {
    var loader = loaders.computeIfAbsent(request.compiler(), Scalac::load);
    var bridge = ServiceLoader.load(CompilerInterface2.class, loader).findFirst()
        .orElseThrow(() -> new IOException("no compiler bridge among " + request.compiler()));
    var destination = Path.of(request.destination());
    var listener = new Listener(job);
    var facts = new Collector(destination);
    var sources = request.sources().stream().map(SourceFile::new).toArray(VirtualFile[]::new);
    var options = request.options().toArray(String[]::new);
    var thread = Thread.currentThread();
    var previous = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      bridge.run(sources, new NoChanges(), options, new Output(destination.toFile()), facts, listener, listener, listener);
    } catch (CompileCancelled cancelled) {
      return Compilation.cancelled();
    } catch (CompileFailed failed) {
      if (!listener.hasErrors() && !job.isCancelled()) return Compilation.refused(listener.complaints(failed));
    } finally {
      thread.setContextClassLoader(previous);
    }
    // Scala 3 returns from a cancelled run as if it had succeeded.
    if (job.isCancelled()) return Compilation.cancelled();
    if (listener.hasErrors()) return Compilation.failed(listener.messages(), listener.failedInParser());
    return Compilation.succeeded(listener.messages(), facts.sources());
  }

  private static ClassLoader load(List<String> jars) {
    var urls = new URL[jars.size()];
    try {
      for (int i = 0; i < urls.length; i++) urls[i] = Path.of(jars.get(i)).toUri().toURL();
    } catch (MalformedURLException failure) {
      throw new UncheckedIOException(failure);
    }
    return new URLClassLoader(urls, new SharedInterface());
  }

  /** Shows a compiler the JDK and the bridge's interface, and none of the worker's other libraries. */
  private static final class SharedInterface extends ClassLoader {
    SharedInterface() {
      super(getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.startsWith("xsbti.")) throw new ClassNotFoundException(name);
      return Scalac.class.getClassLoader().loadClass(name);
    }
  }

  /** A folder or a jar. */
  private record Output(File file) implements SingleOutput {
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
