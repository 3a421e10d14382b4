package spelter.maven;

import java.io.File;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Map;
import org.apache.maven.project.MavenProject;

/** The compiler calls of one goal. Each is written down, and then either really made or answered with stubs. */
final class Compilations {
  final Answer.Goal goal;
  final MavenProject project;

  private final boolean isPlugin;
  private final Request request;

  Compilations(Answer.Goal goal, MavenProject project, boolean isPlugin, Request request) {
    this.goal = goal;
    this.project = project;
    this.isPlugin = isPlugin;
    this.request = request;
  }

  /** A call with the goal's patterns. */
  Answer.Call add(Object mojo, String compiler) throws IllegalAccessException {
    Answer.Call call = new Answer.Call();
    call.compiler = compiler;
    call.includes = Reflect.texts(Reflect.field(mojo, "testIncludes", "includes"));
    call.excludes = Reflect.texts(Reflect.field(mojo, "testExcludes", "excludes"));
    goal.calls.add(call);
    return call;
  }

  boolean isReal(Path destination) {
    return request.isRealBuild() || isPlugin || request.compile.stream().anyMatch(each -> Paths.get(each).startsWith(destination));
  }

  void make(Answer.Call call, Action compile) throws Exception {
    if (isReal(destinationOf(call))) compile(destinationOf(call), compile);
    else stub(call);
  }

  void compile(Path destination, Action compile) throws Exception {
    goal.hasCompiled = true;
    noteWrites(destination, compile);
  }

  void stub(Answer.Call call) throws Exception {
    noteWrites(destinationOf(call), () -> Stubs.write(call, destinationOf(call)));
  }

  private void noteWrites(Path destination, Action write) throws Exception {
    Map<Path, Long> before = Folders.timesUnder(destination);
    try {
      write.run();
    } finally {
      Folders.timesUnder(destination)
          .forEach(
              (file, time) -> {
                if (!time.equals(before.get(file))) goal.compiled.add(file.toString());
              });
    }
  }

  /** As the compiler plugin does, so that a sibling resolves to these classes. */
  void offerClasses() {
    File classes = new File(project.getBuild().getOutputDirectory());
    if (!goal.isForTests && classes.isDirectory()) project.getArtifact().setFile(classes);
  }

  private static Path destinationOf(Answer.Call call) {
    return Paths.get(call.arguments.get(call.arguments.indexOf("-d") + 1)).normalize();
  }
}
