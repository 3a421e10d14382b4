package spelter.maven;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;

/** What maven-resources-plugin is about to copy. A version with other parameters is watched like any goal. */
final class ResourcesPlugin {
  private ResourcesPlugin() {}

  static void describe(Object mojo, MavenProject project, Answer.Goal goal) throws IllegalAccessException {
    Object given = Reflect.field(mojo, "resources");
    if (!(given instanceof List) || Reflect.isTrue(mojo, "skip")) return;
    Path base = project.getBasedir().toPath();
    Path output = base.resolve(String.valueOf(Reflect.field(mojo, "outputDirectory")));
    List<Answer.Resource> resources = new ArrayList<>();
    for (Object each : (List<?>) given) {
      if (!(each instanceof Resource)) return;
      Resource resource = (Resource) each;
      if (resource.getDirectory() == null) continue;
      Answer.Resource described = new Answer.Resource();
      described.folder = base.resolve(resource.getDirectory()).normalize().toString();
      described.target = output.resolve(resource.getTargetPath() == null ? "" : resource.getTargetPath()).normalize().toString();
      described.includes = Reflect.texts(resource.getIncludes());
      described.excludes = Reflect.texts(resource.getExcludes());
      described.isFiltered = resource.isFiltering();
      resources.add(described);
    }
    goal.resources = resources;
    goal.filters = Reflect.texts(Reflect.field(mojo, "filters"));
    goal.filters.addAll(Reflect.texts(Reflect.field(mojo, "buildFilters")));
    goal.filters.replaceAll(file -> base.resolve(file).toString());
  }
}
