package spelter.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.model.Build;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/**
 * Has Maven build in empty folders of Spelter's. So no file of an earlier build gets into the result, no generator
 * takes its work for done, and the user's own {@code target} stays as it is.
 */
final class BuildFolders {
  private static final Pattern NAMES_FOLDER = Pattern.compile("(?i).*(dir|folder|path).*");

  private final Map<Path, Path> standIns = new LinkedHashMap<>();

  BuildFolders(List<MavenProject> projects, Request request) {
    if (request.isRealBuild()) return;
    Path root = Paths.get(request.root);
    for (MavenProject project : projects) {
      Build build = project.getBuild();
      for (String folder : new String[] {build.getDirectory(), build.getOutputDirectory(), build.getTestOutputDirectory()}) {
        Path usual = Paths.get(folder).normalize();
        if (standInOf(usual) != null) continue;
        String name = usual.startsWith(root) ? root.relativize(usual).toString() : "outside-" + standIns.size();
        standIns.put(usual, Paths.get(request.buildFolder, name));
      }
    }
    for (MavenProject project : projects) move(project);
  }

  Map<String, String> byStandIn() {
    Map<String, String> usual = new LinkedHashMap<>();
    standIns.forEach((folder, standIn) -> usual.put(standIn.toString(), folder.toString()));
    return usual;
  }

  /** A script that spells {@code target/generated} writes to the usual folder, and later goals look in the stand-in. */
  void adopt(List<String[]> accesses, MavenProject project, long since) throws IOException {
    List<Path> written = new ArrayList<>();
    boolean isComplete = accesses != null;
    for (String[] access : isComplete ? accesses : new ArrayList<String[]>()) {
      if (access[0].equals("write")) written.add(Paths.get(access[1]).normalize());
      if (access[0].equals("run")) isComplete = false;
    }
    for (Path usual : standIns.keySet()) {
      if (isComplete || !standIns.get(usual).equals(Paths.get(project.getBuild().getDirectory()))) continue;
      Folders.timesUnder(usual).forEach((file, time) -> written.add(time >= since ? file : usual));
    }
    for (Path file : written) {
      Path standIn = standInOf(file);
      if (standIn == null || !Files.isRegularFile(file)) continue;
      Files.createDirectories(standIn.getParent());
      Files.copy(file, standIn, StandardCopyOption.REPLACE_EXISTING);
      if (accesses != null) accesses.add(new String[] {"write", standIn.toString()});
    }
  }

  /** Maven has put the folder's path into every value that mentioned it before an extension gets to see the project. */
  private void move(MavenProject project) {
    Path base = project.getBasedir().toPath();
    UnaryOperator<String> moved = value -> moved(value, base, true);
    Build build = project.getBuild();
    build.setDirectory(moved.apply(build.getDirectory()));
    build.setOutputDirectory(moved.apply(build.getOutputDirectory()));
    build.setTestOutputDirectory(moved.apply(build.getTestOutputDirectory()));
    for (String root : new ArrayList<>(project.getCompileSourceRoots())) {
      if (!moved.apply(root).equals(root)) project.addCompileSourceRoot(moved.apply(root));
    }
    for (String root : new ArrayList<>(project.getTestCompileSourceRoots())) {
      if (!moved.apply(root).equals(root)) project.addTestCompileSourceRoot(moved.apply(root));
    }
    List<Resource> resources = new ArrayList<>(build.getResources());
    resources.addAll(build.getTestResources());
    for (Resource resource : resources) {
      resource.setDirectory(moved.apply(resource.getDirectory()));
      String target = resource.getTargetPath();
      if (target != null && new File(target).isAbsolute()) resource.setTargetPath(moved.apply(target));
    }
    List<String> filters = new ArrayList<>(build.getFilters());
    filters.replaceAll(moved);
    build.setFilters(filters);
    for (String name : project.getProperties().stringPropertyNames()) {
      String value = project.getProperties().getProperty(name);
      // A relative one may go into a filtered resource, which must not change.
      String other = new File(value).isAbsolute() ? moved.apply(value) : replacedIn(value);
      if (!other.equals(value)) project.getProperties().setProperty(name, other);
    }
    for (Plugin plugin : build.getPlugins()) {
      move(plugin, base);
      plugin.getExecutions().forEach(execution -> move(execution, base));
    }
  }

  private void move(ConfigurationContainer owner, Path base) {
    if (owner.getConfiguration() == null) return;
    Xpp3Dom moved = moved((Xpp3Dom) owner.getConfiguration(), base);
    if (!moved.equals(owner.getConfiguration())) owner.setConfiguration(moved);
  }

  private Xpp3Dom moved(Xpp3Dom node, Path base) {
    Xpp3Dom copy = new Xpp3Dom(node.getName());
    copy.setValue(moved(node.getValue(), base, NAMES_FOLDER.matcher(node.getName()).matches()));
    for (String name : node.getAttributeNames()) {
      copy.setAttribute(name, moved(node.getAttribute(name), base, NAMES_FOLDER.matcher(name).matches()));
    }
    for (Xpp3Dom child : node.getChildren()) copy.addChild(moved(child, base));
    return copy;
  }

  /** The bare word {@code target} is a folder only where one is expected. */
  private String moved(String value, Path base, boolean isFolder) {
    if (value == null) return null;
    String plain = value.replace("${basedir}", base.toString()).replace("${project.basedir}", base.toString());
    if (plain.matches("(?s).*[*\\n].*") || !(isFolder || plain.matches(".*[/\\\\].*"))) return replacedIn(value);
    try {
      Path standIn = standInOf(base.resolve(plain).normalize());
      // As in ${project.build.directory}/../src.
      if (standIn == null) return plain.contains("..") ? value : replacedIn(value);
      return replacedIn(standIn + (plain.endsWith("/") ? "/" : ""));
    } catch (InvalidPathException notAPath) {
      return replacedIn(value);
    }
  }

  private String replacedIn(String text) {
    String result = text;
    for (Map.Entry<Path, Path> entry : standIns.entrySet()) {
      String usual = entry.getKey().toString();
      if (!result.replace('/', File.separatorChar).contains(usual)) continue;
      String anySlash = Pattern.quote(usual).replace(File.separator + entry.getKey().getFileName(), "\\E[/\\\\]\\Q" + entry.getKey().getFileName());
      result = result.replaceAll(anySlash + "(?![\\w.-])", Matcher.quoteReplacement(entry.getValue().toString()));
    }
    return result;
  }

  private Path standInOf(Path location) {
    for (Path around = location; around != null; around = around.getParent()) {
      Path standIn = standIns.get(around);
      if (standIn != null) return standIn.resolve(around.relativize(location));
    }
    return null;
  }
}
