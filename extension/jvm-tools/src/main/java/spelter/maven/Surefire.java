package spelter.maven;

import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** How a project's tests are set up. The plugin itself is never loaded. */
final class Surefire {
  private static final String[] FROM_PROPERTIES = {"argLine", "groups", "excludedGroups", "enableAssertions"};
  private static final Pattern PROPERTY = Pattern.compile("[$@]\\{([^}]+)}");

  private final MavenProject project;
  private final Plugin plugin;

  Surefire(MavenProject project) {
    this.project = project;
    this.plugin = project.getPlugin("org.apache.maven.plugins:maven-surefire-plugin");
  }

  /** Those of the first execution that runs tests, or null. Asked last, since goals may set the properties that they name. */
  List<Answer.Parameter> parameters(Properties given) {
    Properties properties = new Properties();
    properties.putAll(project.getProperties());
    properties.putAll(given);
    for (PluginExecution execution : plugin == null ? new ArrayList<PluginExecution>() : plugin.getExecutions()) {
      if (!execution.getGoals().contains("test") || "none".equals(execution.getPhase())) continue;
      Xpp3Dom own = (Xpp3Dom) (execution.getConfiguration() == null ? plugin.getConfiguration() : execution.getConfiguration());
      Xpp3Dom configuration = own == null ? new Xpp3Dom("configuration") : new Xpp3Dom(own);
      if (isTrue(configuration.getChild("skip")) || isTrue(configuration.getChild("skipTests"))) continue;
      for (String name : FROM_PROPERTIES) {
        if (configuration.getChild(name) != null || !properties.containsKey(name)) continue;
        Xpp3Dom child = new Xpp3Dom(name);
        child.setValue(properties.getProperty(name));
        configuration.addChild(child);
      }
      return parameterOf(configuration, properties).children;
    }
    return null;
  }

  private static boolean isTrue(Xpp3Dom flag) {
    return flag != null && "true".equals(flag.getValue());
  }

  private static Answer.Parameter parameterOf(Xpp3Dom element, Properties properties) {
    Answer.Parameter parameter = new Answer.Parameter();
    parameter.name = element.getName();
    // One that nothing sets is that of a goal which Spelter leaves out, such as JaCoCo's.
    StringBuffer value = new StringBuffer();
    Matcher named = PROPERTY.matcher(element.getValue() == null ? "" : element.getValue());
    while (named.find()) named.appendReplacement(value, Matcher.quoteReplacement(properties.getProperty(named.group(1), "")));
    parameter.value = named.appendTail(value).toString().trim();
    for (Xpp3Dom child : element.getChildren()) parameter.children.add(parameterOf(child, properties));
    return parameter;
  }
}
