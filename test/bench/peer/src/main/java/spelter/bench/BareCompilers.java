package spelter.bench;

import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** scalac and javac through their own entry points. Nothing is analysed, compared or saved. */
final class BareCompilers implements Peer.Builder {
  private final JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
  private final StandardJavaFileManager files = javac.getStandardFileManager(null, null, null);
  private final ClassLoader scalac;

  BareCompilers(Subject subject) throws IOException {
    scalac = new URLClassLoader(Subject.locationsOf(subject.scala().compiler()), ClassLoader.getPlatformClassLoader());
  }

  @Override
  public int build(Subject subject, List<Path> only) throws IOException, ReflectiveOperationException {
    var sources = only == null ? subject.sources() : only;
    var java = sources.stream().filter(Subject::isJava).toList();
    Files.createDirectories(Path.of(subject.output()));
    if (java.size() < sources.size() && !runScalac(subject, sources)) throw new IllegalStateException("scalac failed");
    if (!java.isEmpty() && !runJavac(subject, java)) throw new IllegalStateException("javac failed");
    return sources.size();
  }

  private boolean runScalac(Subject subject, List<Path> sources) throws ReflectiveOperationException {
    var arguments = withPaths(subject, subject.scalacOptions());
    sources.forEach(source -> arguments.add(source.toString()));
    Object line = arguments.toArray(String[]::new);
    if (subject.scala().version().startsWith("2.")) {
      var driver = scalac.loadClass("scala.tools.nsc.MainClass");
      return (Boolean) driver.getMethod("process", String[].class).invoke(driver.getConstructor().newInstance(), line);
    }
    var process = scalac.loadClass("dotty.tools.dotc.Main").getMethod("process", String[].class);
    return !(Boolean) process.getReturnType().getMethod("hasErrors").invoke(process.invoke(null, line));
  }

  private boolean runJavac(Subject subject, List<Path> sources) {
    var units = files.getJavaFileObjectsFromPaths(sources);
    return javac.getTask(null, files, null, withPaths(subject, subject.javacOptions()), null, units).call();
  }

  private static List<String> withPaths(Subject subject, List<String> options) {
    var all = new ArrayList<>(options);
    all.addAll(List.of("-d", subject.output(), "-classpath", String.join(File.pathSeparator, subject.classpath())));
    return all;
  }
}
