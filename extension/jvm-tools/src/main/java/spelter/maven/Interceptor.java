package spelter.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** Runs each goal in the way that its kind needs, and writes down what it did. */
final class Interceptor {
  private final Reactor reactor;
  private final Request request;

  Interceptor(Reactor reactor, Request request) {
    this.reactor = reactor;
    this.request = request;
  }

  boolean isNeeded(MavenSession session, MojoExecution execution) {
    return Goals.isNeeded(execution) && (!Goals.isPackaging(execution) || reactor.isInUse(session.getCurrentProject()));
  }

  /** A goal that fails doesn't stop the next: it may only have missed classes, and Spelter wants to know of all such. */
  void run(Object mojo, Action execute, MavenSession session, MojoExecution execution) {
    MavenProject project = session.getCurrentProject();
    Answer.Project record = reactor.of(project);
    Answer.Goal goal = new Answer.Goal();
    goal.title = execution.getMojoDescriptor().getFullGoalName();
    goal.execution = execution.getExecutionId() == null ? "default" : execution.getExecutionId();
    goal.isPackaging = Goals.isPackaging(execution);
    goal.isForTests = String.valueOf(execution.getLifecyclePhase()).contains("test");
    record.goals.add(goal);
    String name = Goals.nameOf(execution);
    try {
      if (name.matches("(maven-compiler-plugin|scala-maven-plugin|maven-scala-plugin):(testCompile|compile)")) {
        goal.isForTests = name.endsWith("testCompile");
        reactor.noteDependencies(project, goal.isForTests);
        goal.calls = new ArrayList<>();
        Compilations compilations = new Compilations(goal, project, record.isPlugin && !goal.isForTests, request);
        if (name.contains("scala")) ScalaPlugin.run(mojo, execute, compilations);
        else if (Reflect.findField(mojo, "compilerManager") != null) CompilerPlugin3.run(mojo, execute, compilations);
        else CompilerPlugin4.run(mojo, compilations);
      } else if (goal.isPackaging) {
        Packaging.run(name, mojo, () -> watch(execute, project, goal), project, record);
      } else {
        if (name.startsWith("maven-resources-plugin:")) ResourcesPlugin.describe(mojo, project, goal);
        watch(execute, project, goal);
      }
    } catch (Exception | LinkageError failure) {
      goal.failure = textOf(failure);
    }
    goal.ms = System.currentTimeMillis() - goal.startedAt;
  }

  /** The messages of a failure and of its causes, each once. */
  static String textOf(Throwable failure) {
    StringBuilder text = new StringBuilder();
    for (Throwable each = failure; each != null; each = each.getCause()) {
      String message = each.getMessage() == null || each instanceof LinkageError ? each.toString() : each.getMessage();
      if (text.indexOf(message) < 0) text.append(text.length() == 0 ? "" : "\n").append(message);
    }
    return text.toString();
  }

  private void watch(Action execute, MavenProject project, Answer.Goal goal) throws Exception {
    // Some file systems keep whole seconds.
    long started = System.currentTimeMillis() / 1000 * 1000;
    Class<?> recorder = startRecorder();
    try {
      execute.run();
    } finally {
      if (recorder != null) goal.accesses = accessesOf(recorder);
      reactor.buildFolders.adopt(goal.accesses, project, started);
    }
  }

  /** Null if the agent is not there, as when a wrapper ignores MAVEN_OPTS. */
  private static Class<?> startRecorder() {
    try {
      Class<?> recorder = Class.forName("spelter.agent.Recorder", true, null);
      recorder.getMethod("start").invoke(null);
      return recorder;
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }

  private List<String[]> accessesOf(Class<?> recorder) throws ReflectiveOperationException {
    List<String[]> accesses = new ArrayList<>();
    String libraries = reactor.localRepository() + File.separator;
    for (Object each : (List<?>) recorder.getMethod("stop").invoke(null)) {
      String[] access = (String[]) each;
      if (access[0].equals("run") || !access[1].startsWith(libraries)) accesses.add(access);
    }
    return accesses;
  }
}
