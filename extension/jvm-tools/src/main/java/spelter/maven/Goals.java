package spelter.maven;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** Which goals have no part in making classes and resources. Any other runs, and is watched. */
final class Goals {
  /** Checks would fail on work in progress, and formatters would rewrite it. */
  private static final Pattern CHECK =
      Pattern.compile(
          "(.*-)?(check|testCheck|enforce|format|validate|verify|analyze|lint|sort|report|prepare-agent|display)([-A-Z].*)?");
  private static final Pattern UNNEEDED_PLUGIN =
      Pattern.compile(
          "(maven-)?(surefire|failsafe|javadoc|source|site|install|deploy|gpg|release|invoker|pmd|checkstyle|enforcer|artifact"
              + "|scalatest|spotless|spotbugs|jacoco|japicmp|revapi|animal-sniffer|sortpom|scalastyle|scalafix|flatten|apache-rat"
              + "|nexus-staging|central-publishing|cyclonedx|spdx)(-maven)?-plugin|mvn-scalafmt.*|forbiddenapis");
  /** They write a jar's manifest, which is a part of packaging, in an earlier phase. */
  private static final Pattern MANIFEST = Pattern.compile("maven-bundle-plugin:manifest|bnd-maven-plugin:bnd-process.*");
  private static final Pattern OTHER_LANGUAGE =
      Pattern.compile("kotlin-maven-plugin:.*|(gmavenplus|gmaven)-plugin:(?i).*(compile|stubs).*|clojure-maven-plugin:.*");
  private static final Pattern MAKES_JAR =
      Pattern.compile(
          "maven-jar-plugin:.*|maven-shade-plugin:shade|moditect-maven-plugin:add-module-info|maven-bundle-plugin:bundle"
              + "|bnd-maven-plugin:(test-)?jar|maven-(war|ejb|assembly)-plugin:.*|maven-plugin-plugin:.*");
  private static final Pattern AFTER_COMPILING =
      Pattern.compile("(before:|after:)?(process-test-classes|test|prepare-package|package|.*integration-test|verify|install|deploy)(\\[.*)?");

  private Goals() {}

  /** Maven would download and load a plugin just to learn that its goals are skipped. */
  static void dropUnneededPlugins(List<MavenProject> projects) {
    for (MavenProject project : projects) {
      List<Plugin> kept = new ArrayList<>();
      for (Plugin plugin : project.getBuildPlugins()) if (isNeeded(plugin)) kept.add(plugin);
      project.getBuild().setPlugins(kept);
      project.getBuild().flushPluginMap();
    }
  }

  static boolean isNeeded(MojoExecution execution) {
    String name = nameOf(execution);
    if (isPackaging(execution)) return MAKES_JAR.matcher(name).matches() || writesManifest(name);
    return !CHECK.matcher(execution.getGoal()).matches() && !OTHER_LANGUAGE.matcher(name).matches();
  }

  static boolean isPackaging(MojoExecution execution) {
    return writesManifest(nameOf(execution))
        || AFTER_COMPILING.matcher(String.valueOf(execution.getLifecyclePhase())).matches();
  }

  static boolean writesManifest(String name) {
    return MANIFEST.matcher(name).matches();
  }

  static String nameOf(MojoExecution execution) {
    return execution.getArtifactId() + ":" + execution.getGoal();
  }

  private static boolean isNeeded(Plugin plugin) {
    if (UNNEEDED_PLUGIN.matcher(plugin.getArtifactId()).matches()) return false;
    if (plugin.getExecutions().isEmpty() || plugin.isExtensions()) return true;
    for (PluginExecution execution : plugin.getExecutions()) {
      boolean isLate = AFTER_COMPILING.matcher(String.valueOf(execution.getPhase())).matches();
      if (execution.getGoals().isEmpty()) return true;
      for (String goal : execution.getGoals()) {
        boolean makesJar = MAKES_JAR.matcher(plugin.getArtifactId() + ":" + goal).matches();
        if (isLate ? makesJar : !CHECK.matcher(goal).matches()) return true;
      }
    }
    return false;
  }
}
