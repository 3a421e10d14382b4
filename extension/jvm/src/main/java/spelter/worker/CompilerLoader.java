package spelter.worker;

import java.io.File;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import spelter.worker.observed.Timesheet;

/**
 * Holds a compiler, and shows it the JDK and none of the worker's libraries. It is also the parent of the loaders of
 * macros, processors and plugins, and so hears of each class that their code is about to use.
 */
public final class CompilerLoader extends URLClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final String[] sharedPrefixes;

  /** Classes whose names start with one of {@code sharedPrefixes} are the worker's own, where it has them. */
  public CompilerLoader(List<String> jars, String... sharedPrefixes) {
    super(urlsOf(jars), getSystemClassLoader().getParent());
    this.sharedPrefixes = sharedPrefixes;
  }

  /** Does nothing for a path that it holds already. */
  public void include(String path) {
    addURL(urlsOf(Collections.singletonList(path))[0]);
  }

  public static URL[] urlsOf(List<String> paths) {
    var urls = new URL[paths.size()];
    try {
      for (int i = 0; i < urls.length; i++) urls[i] = new File(paths.get(i)).toURI().toURL();
    } catch (MalformedURLException failure) {
      throw new UncheckedIOException(failure);
    }
    return urls;
  }

  /** The JVM calls this form for the compiler's own code. */
  @Override
  public Class<?> loadClass(String name) throws ClassNotFoundException {
    return super.loadClass(name, false);
  }

  /** A child loader calls this form. */
  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    Job.noteLinkTo(name);
    return super.loadClass(name, resolve);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    var timesheet = Timesheet.current();
    if (timesheet != null) timesheet.pause();
    try {
      return findOwnOrShared(name);
    } finally {
      if (timesheet != null) timesheet.resume();
    }
  }

  private Class<?> findOwnOrShared(String name) throws ClassNotFoundException {
    if (Arrays.stream(sharedPrefixes).noneMatch(name::startsWith)) return super.findClass(name);
    try {
      return CompilerLoader.class.getClassLoader().loadClass(name);
    } catch (ClassNotFoundException notShared) {
      return super.findClass(name);
    }
  }
}
