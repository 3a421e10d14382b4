package spelter.maven;

import java.io.File;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.project.MavenProject;

/** The jars of a project that its siblings use. They are made of stubs, and tell only its module name and what is bundled. */
final class Packaging {
  private Packaging() {}

  static void run(String goal, Object mojo, Action execute, MavenProject project, Answer.Project record) throws Exception {
    // That POM would be written into the project, and would hide libraries that the unshaded classes need.
    Field reduces = Reflect.findField(mojo, "createDependencyReducedPom");
    if (reduces != null) reduces.set(mojo, false);
    Map<File, String> before = stampsOf(project);
    Path classes = Paths.get(project.getBuild().getOutputDirectory());
    Set<Path> resources = Folders.timesUnder(classes).keySet();
    try {
      execute.run();
    } finally {
      Path manifest = classes.resolve(JarFile.MANIFEST_NAME);
      // The jar plugin is told to use it, and a strict bnd may have refused the stubs.
      if (Goals.writesManifest(goal) && !Files.exists(manifest)) {
        Files.createDirectories(manifest.getParent());
        Files.createFile(manifest);
      }
      for (Path file : Folders.timesUnder(classes).keySet()) if (!resources.contains(file)) record.onlyForJar.add(file.toFile());
    }
    Map<File, String> after = stampsOf(project);
    for (Artifact jar : artifactsOf(project)) {
      File file = jar.getFile();
      if (file == null || !file.isFile() || !file.getName().endsWith(".jar") || after.get(file).equals(before.get(file))) continue;
      if (goal.matches("maven-(shade|assembly)-plugin:.*")) {
        Stubs.removeFrom(file.toPath());
        record.main.aliases.remove(file.getPath());
        record.bundles.add(file.getPath());
      }
      Reactor.noteJar(record, jar);
      if (jar != project.getArtifact()) continue;
      record.javaModule = moduleNameOf(file);
      if (goal.startsWith("moditect")) keepDescriptor(mojo, file, project, record);
    }
  }

  /** One that ModiTect works out from the packages in the jar would miss those that are yet to come. */
  private static void keepDescriptor(Object mojo, File jar, MavenProject project, Answer.Project record) throws Exception {
    Object module = Reflect.field(mojo, "module");
    if (module == null || Reflect.field(module, "moduleInfo") != null) return;
    Object source = Reflect.field(module, "moduleInfoFile");
    if (source != null) record.descriptorSource = source.toString();
    Path folder = Paths.get(project.getBuild().getDirectory(), "module-descriptor");
    try (JarFile file = new JarFile(jar)) {
      for (JarEntry entry : Collections.list(file.entries())) {
        if (!entry.getName().matches("(META-INF/versions/\\d+/)?module-info.class")) continue;
        Path copy = Files.createDirectories(folder).resolve("module-info.class");
        Files.copy(file.getInputStream(entry), copy, StandardCopyOption.REPLACE_EXISTING);
        record.descriptor = folder.toString();
      }
    }
  }

  private static List<Artifact> artifactsOf(MavenProject project) {
    List<Artifact> artifacts = new ArrayList<>(project.getAttachedArtifacts());
    artifacts.add(project.getArtifact());
    return artifacts;
  }

  private static Map<File, String> stampsOf(MavenProject project) {
    Map<File, String> stamps = new HashMap<>();
    for (Artifact artifact : artifactsOf(project)) {
      File file = artifact.getFile();
      if (file != null) stamps.put(file, file.length() + " " + file.lastModified());
    }
    return stamps;
  }

  /** As the JDK names it. JDK 8 has no modules, and may still be the one that Maven runs on. */
  private static String moduleNameOf(File jar) throws Exception {
    try {
      Class<?> finder = Class.forName("java.lang.module.ModuleFinder");
      Object found = finder.getMethod("of", Path[].class).invoke(null, (Object) new Path[] {jar.toPath()});
      Object module = ((Set<?>) finder.getMethod("findAll").invoke(found)).iterator().next();
      Object descriptor = Class.forName("java.lang.module.ModuleReference").getMethod("descriptor").invoke(module);
      return (String) descriptor.getClass().getMethod("name").invoke(descriptor);
    } catch (ReflectiveOperationException unnamed) {
      try (JarFile file = new JarFile(jar)) {
        Manifest manifest = file.getManifest();
        return manifest == null ? null : manifest.getMainAttributes().getValue("Automatic-Module-Name");
      }
    }
  }
}
