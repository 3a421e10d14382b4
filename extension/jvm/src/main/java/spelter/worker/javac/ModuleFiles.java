package spelter.worker.javac;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;

/** The files of one run. It holds each source's class files, and lets javac find only the sources that it is offered. */
final class ModuleFiles extends ForwardingJavaFileManager<StandardJavaFileManager> {
  private static final Location EARLIER = StandardLocation.locationFor("EARLIER_CLASSES");

  private final PlatformListings platform;
  private final Javac.Request request;
  private final Processors processors;
  private final Map<String, List<HeldClass>> products = new HashMap<>();
  /** The original of each resource that was copied to the destination. */
  private final Map<Path, Path> staged = new HashMap<>();

  ModuleFiles(StandardJavaFileManager standard, PlatformListings platform, Javac.Request request, Processors processors) {
    super(standard);
    this.platform = platform;
    this.request = request;
    this.processors = processors;
  }

  void arrange() throws IOException {
    var classpath = new ArrayList<>(Arrays.asList(request.destination(), request.earlier()));
    classpath.addAll(request.classpath());
    locate(StandardLocation.CLASS_PATH, classpath);
    locate(StandardLocation.CLASS_OUTPUT, singletonList(request.destination()));
    locate(EARLIER, singletonList(request.earlier()));
    if (request.generated() != null) locate(StandardLocation.SOURCE_OUTPUT, singletonList(request.generated()));
    if (request.sourcePath() != null) locate(StandardLocation.SOURCE_PATH, request.sourcePath());
    if (request.modulePath() != null) arrangeModules(request.modulePath());
  }

  List<HeldClass.Product> productsOf(String source) {
    var held = products.getOrDefault(source, emptyList());
    return held.stream().filter(HeldClass::isWritten).map(HeldClass::product).collect(toList());
  }

  /** A resource that processors only read is no product of theirs. */
  void withdrawUnchangedResources() throws IOException {
    for (var entry : staged.entrySet()) {
      var copy = entry.getKey();
      if (Files.exists(copy) && Arrays.equals(Files.readAllBytes(copy), Files.readAllBytes(entry.getValue()))) {
        Files.delete(copy);
      }
    }
  }

  /** javac looks for the other classes of a named or patched module in the folder that it writes to. */
  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse) throws IOException {
    if (platform.covers(location)) return platform.list(location, packageName, kinds, recurse);
    var found = new ArrayList<JavaFileObject>();
    super.list(location, packageName, kinds, recurse).forEach(found::add);
    if (location == StandardLocation.CLASS_OUTPUT) super.list(EARLIER, packageName, kinds, recurse).forEach(found::add);
    found.removeIf(file -> isHidden(location, file));
    return found;
  }

  @Override
  public JavaFileObject getJavaFileForInput(Location location, String className, JavaFileObject.Kind kind)
      throws IOException {
    var found = super.getJavaFileForInput(location, className, kind);
    if (found == null && location == StandardLocation.CLASS_OUTPUT) {
      found = super.getJavaFileForInput(EARLIER, className, kind);
    }
    return found == null || isHidden(location, found) ? null : found;
  }

  @Override
  public JavaFileObject getJavaFileForOutput(
      Location location, String className, JavaFileObject.Kind kind, FileObject sibling) throws IOException {
    var file = super.getJavaFileForOutput(location, className, kind, sibling);
    processors.noteOutput(Messages.pathOf(file));
    if (kind != JavaFileObject.Kind.CLASS || sibling == null) return file;
    var held = new HeldClass(className.replace('.', '/') + ".class", file);
    products.computeIfAbsent(Messages.pathOf(sibling), source -> new ArrayList<>()).add(held);
    return held;
  }

  @Override
  public FileObject getFileForInput(Location location, String packageName, String name) throws IOException {
    stageResource(location, packageName, name);
    return super.getFileForInput(location, packageName, name);
  }

  @Override
  public FileObject getFileForOutput(Location location, String packageName, String name, FileObject sibling)
      throws IOException {
    stageResource(location, packageName, name);
    var file = super.getFileForOutput(location, packageName, name, sibling);
    processors.noteOutput(Messages.pathOf(file));
    return file;
  }

  @Override
  public ClassLoader getClassLoader(Location location) {
    boolean forPlugins = location == StandardLocation.ANNOTATION_PROCESSOR_PATH || location == StandardLocation.CLASS_PATH;
    return forPlugins ? processors.loader() : super.getClassLoader(location);
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    var known = platform.binaryNameOf(file);
    if (known != null) return known;
    return super.inferBinaryName(location, file instanceof HeldClass held ? held.onDisk() : file);
  }

  /** A source path that the options name is left as it is. */
  private boolean isHidden(Location location, JavaFileObject file) {
    if (file.getKind() != JavaFileObject.Kind.SOURCE) return false;
    if (location == StandardLocation.SOURCE_PATH && request.sourcePath() == null) return false;
    return location == StandardLocation.CLASS_PATH || !request.implicitSources().contains(Messages.pathOf(file));
  }

  /** A build tool has copied the resources to the class output before javac runs, and a processor may add to one. */
  private void stageResource(Location location, String packageName, String name) throws IOException {
    if (location != StandardLocation.CLASS_OUTPUT && location != StandardLocation.CLASS_PATH) return;
    var path = packageName.isEmpty() ? name : packageName.replace('.', '/') + "/" + name;
    processors.noteResource(path);
    var original = request.resources().get(path);
    if (original == null) return;
    var copy = Paths.get(request.destination(), path);
    if (staged.put(copy, Paths.get(original)) != null) return;
    Files.createDirectories(copy.getParent());
    Files.write(copy, Files.readAllBytes(Paths.get(original)));
  }

  /** Modules came with JDK 9, so their part of the file manager is reached by name. */
  private void arrangeModules(List<Javac.JavaModule> modules) throws IOException {
    var location = StandardLocation.locationFor("MODULE_PATH");
    var selfNamed = modules.stream().filter(module -> module.name() == null);
    locate(location, selfNamed.flatMap(module -> module.paths().stream()).collect(toList()));
    for (var module : modules) {
      if (module.name() == null) continue;
      try {
        StandardJavaFileManager.class
            .getMethod("setLocationForModule", Location.class, String.class, Collection.class)
            .invoke(fileManager, location, module.name(), module.paths().stream().map(Paths::get).collect(toList()));
      } catch (InvocationTargetException failure) {
        throw new IOException(failure.getCause());
      } catch (ReflectiveOperationException failure) {
        throw new IllegalArgumentException("this JDK has no module path", failure);
      }
    }
  }

  private void locate(Location location, List<String> paths) throws IOException {
    fileManager.setLocation(location, paths.stream().map(File::new).collect(toList()));
  }
}
