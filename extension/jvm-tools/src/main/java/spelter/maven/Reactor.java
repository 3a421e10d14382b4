package spelter.maven;

import java.io.File;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.BuildFailure;
import org.apache.maven.execution.BuildSummary;
import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.ActivationFile;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.Profile;
import org.apache.maven.project.MavenProject;

/** The projects of the build, how they use each other, and what has been learnt of each. */
final class Reactor {
  final BuildFolders buildFolders;

  private final MavenSession session;
  private final Answer answer = new Answer();
  private final Map<String, Answer.Project> records = new HashMap<>();
  private final Map<String, Surefire> surefires = new HashMap<>();
  private final Set<String> inUse = new HashSet<>();

  Reactor(MavenSession session, Request request) {
    this.session = session;
    for (MavenProject project : session.getProjects()) surefires.put(idOf(project), new Surefire(project));
    Goals.dropUnneededPlugins(session.getProjects());
    answer.localRepository = localRepository();
    buildFolders = new BuildFolders(session.getProjects(), request);
    answer.buildFolders = buildFolders.byStandIn();
    Map<String, MavenProject> byId = new HashMap<>();
    for (MavenProject project : session.getProjects()) {
      byId.put(idOf(project), project);
      records.put(idOf(project), recordOf(project));
    }
    for (MavenProject project : session.getProjects()) {
      for (Dependency dependency : project.getDependencies()) {
        Answer.Project sibling = records.get(idOf(dependency));
        if (sibling == null) continue;
        inUse.add(idOf(dependency));
        if (!sibling.version.equals(dependency.getVersion())) continue;
        ("test".equals(dependency.getScope()) ? of(project).test : of(project).main).siblings.add(sibling.main.destination);
      }
      for (Plugin plugin : project.getBuildPlugins()) {
        markAsPlugin(plugin.getKey(), plugin.getVersion(), byId);
        for (Dependency needed : plugin.getDependencies()) markAsPlugin(idOf(needed), needed.getVersion(), byId);
      }
    }
  }

  Answer.Project of(MavenProject project) {
    return records.get(idOf(project));
  }

  String localRepository() {
    return session.getRequest().getLocalRepositoryPath().getAbsolutePath();
  }

  boolean hasSiblingsInUse() {
    return !inUse.isEmpty();
  }

  boolean isInUse(MavenProject project) {
    return inUse.contains(idOf(project));
  }

  /** Maven has resolved the project's dependencies as far as the goal that is running needs them. */
  void noteDependencies(MavenProject project, boolean isForTests) {
    Answer.Part part = isForTests ? of(project).test : of(project).main;
    List<String> all = new ArrayList<>();
    List<String> runtime = new ArrayList<>();
    for (Artifact artifact : project.getArtifacts()) {
      if (artifact.getFile() == null || !artifact.getArtifactHandler().isAddedToClasspath()) continue;
      String file = artifact.getFile().getPath();
      all.add(file);
      if (artifact.getScope().matches("compile|runtime")) runtime.add(file);
      // A snapshot that is installed anew may need other libraries.
      if (artifact.isSnapshot() && file.startsWith(localRepository())) {
        noteBuildFile(new File(artifact.getFile().getParentFile(), artifact.getArtifactId() + "-" + artifact.getBaseVersion() + ".pom"));
      }
      Answer.Project sibling = records.get(artifact.getGroupId() + ":" + artifact.getArtifactId());
      if (sibling != null && sibling.version.equals(artifact.getBaseVersion())) noteJar(sibling, artifact);
    }
    part.runtimeClasspath = isForTests ? all : runtime;
    if (isForTests) of(project).main.runtimeClasspath = runtime;
  }

  /** Takes a jar for its project's classes, unless it is known to hold other things too. */
  static void noteJar(Answer.Project record, Artifact jar) {
    if (jar.getFile() == null || record.bundles.contains(jar.getFile().getPath())) return;
    boolean isOfTests = "tests".equals(jar.getClassifier()) || "test-jar".equals(jar.getType());
    (isOfTests ? record.test : record.main).aliases.add(jar.getFile().getPath());
  }

  Answer finish() {
    for (MavenProject project : session.getProjects()) {
      Answer.Project record = of(project);
      record.main.roots = project.getCompileSourceRoots();
      record.test.roots = project.getTestCompileSourceRoots();
      record.surefire = surefires.get(idOf(project)).parameters(session.getUserProperties());
      BuildSummary summary = session.getResult().getBuildSummary(project);
      if (summary instanceof BuildFailure) record.failure = Interceptor.textOf(((BuildFailure) summary).getCause());
      record.onlyForJar.forEach(File::delete);
      answer.projects.add(record);
      for (MavenProject each = project; each != null; each = each.getParent()) notePom(each, project);
    }
    MavenExecutionRequest given = session.getRequest();
    noteBuildFile(given.getUserSettingsFile());
    noteBuildFile(given.getUserToolchainsFile());
    for (Throwable failure : session.getResult().getExceptions()) answer.failures.add(Interceptor.textOf(failure));
    return answer;
  }

  /** {@code pom} is the project's own, or a parent's. One without a file came from the repository, and may be installed anew. */
  private void notePom(MavenProject pom, MavenProject project) {
    String name = pom.getArtifactId() + "-" + pom.getVersion() + ".pom";
    File installed = Paths.get(localRepository(), pom.getGroupId().replace('.', '/'), pom.getArtifactId(), pom.getVersion(), name).toFile();
    noteBuildFile(pom.getFile() == null ? installed : pom.getFile());
    for (Profile profile : pom.getModel().getProfiles()) {
      ActivationFile file = profile.getActivation() == null ? null : profile.getActivation().getFile();
      if (file == null) continue;
      for (String path : new String[] {file.getExists(), file.getMissing()}) {
        if (path == null || path.isEmpty()) continue;
        String own = path.replaceFirst("^\\$\\{(project\\.)?basedir}", ".");
        if (pom != project && pom.getBasedir() != null && own.startsWith(pom.getBasedir() + File.separator)) {
          answer.activatingFiles.add(own);
          own = "." + own.substring(pom.getBasedir().getPath().length());
        }
        answer.activatingFiles.add(new File(own).isAbsolute() ? own : new File(project.getBasedir(), own).getPath());
      }
    }
  }

  private void noteBuildFile(File file) {
    if (file != null) answer.buildFiles.add(file.getAbsolutePath());
  }

  /** Maven is about to run this project's code, and that of the siblings that it needs. */
  private void markAsPlugin(String id, String version, Map<String, MavenProject> byId) {
    Answer.Project record = records.get(id);
    if (record == null || record.isPlugin || !record.version.equals(version)) return;
    record.isPlugin = true;
    inUse.add(id);
    for (Dependency dependency : byId.get(id).getDependencies()) {
      if (!"test".equals(dependency.getScope())) markAsPlugin(idOf(dependency), dependency.getVersion(), byId);
    }
  }

  private static Answer.Project recordOf(MavenProject project) {
    Answer.Project record = new Answer.Project();
    record.artifact = project.getArtifactId();
    record.version = project.getVersion();
    record.folder = project.getBasedir().getPath();
    record.main.destination = project.getBuild().getOutputDirectory();
    record.test.destination = project.getBuild().getTestOutputDirectory();
    return record;
  }

  private static String idOf(MavenProject project) {
    return project.getGroupId() + ":" + project.getArtifactId();
  }

  private static String idOf(Dependency dependency) {
    return dependency.getGroupId() + ":" + dependency.getArtifactId();
  }
}
