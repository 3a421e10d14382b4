package spelter.worker.javac;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;

/** The files of one run. It holds each source's class files, and lets javac find no source by itself. */
final class ModuleFiles extends ForwardingJavaFileManager<StandardJavaFileManager> {
  private static final Location EARLIER = StandardLocation.locationFor("EARLIER_CLASSES");

  private final Map<String, List<HeldClass>> products = new HashMap<>();
  private boolean namedModule;

  ModuleFiles(StandardJavaFileManager standard) {
    super(standard);
  }

  void arrange(Javac.Request request) throws IOException {
    var earlier = Path.of(request.earlier());
    var destination = Path.of(request.destination());
    var classpath = new ArrayList<Path>();
    namedModule = request.modulePath() != null;
    if (namedModule) {
      fileManager.setLocationFromPaths(EARLIER, List.of(earlier));
      fileManager.setLocationFromPaths(StandardLocation.MODULE_PATH, request.modulePath().stream().map(Path::of).toList());
    } else {
      classpath.addAll(List.of(destination, earlier));
    }
    request.classpath().forEach(entry -> classpath.add(Path.of(entry)));
    fileManager.setLocationFromPaths(StandardLocation.CLASS_PATH, classpath);
    fileManager.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(destination));
  }

  List<HeldClass.Product> productsOf(String source) {
    return products.getOrDefault(source, List.of()).stream().filter(HeldClass::isWritten).map(HeldClass::product).toList();
  }

  /** javac looks for the other classes of a named module in the folder that it writes to. */
  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse) throws IOException {
    if (location != StandardLocation.CLASS_PATH && location != StandardLocation.CLASS_OUTPUT) {
      return super.list(location, packageName, kinds, recurse);
    }
    var wanted = EnumSet.noneOf(JavaFileObject.Kind.class);
    wanted.addAll(kinds);
    wanted.remove(JavaFileObject.Kind.SOURCE);
    var found = super.list(location, packageName, wanted, recurse);
    if (!namedModule || location != StandardLocation.CLASS_OUTPUT) return found;
    var both = new ArrayList<JavaFileObject>();
    found.forEach(both::add);
    super.list(EARLIER, packageName, wanted, recurse).forEach(both::add);
    return both;
  }

  @Override
  public JavaFileObject getJavaFileForInput(Location location, String className, JavaFileObject.Kind kind)
      throws IOException {
    var found = super.getJavaFileForInput(location, className, kind);
    if (found != null || !namedModule || location != StandardLocation.CLASS_OUTPUT) return found;
    return super.getJavaFileForInput(EARLIER, className, kind);
  }

  @Override
  public JavaFileObject getJavaFileForOutput(
      Location location, String className, JavaFileObject.Kind kind, FileObject sibling) throws IOException {
    var file = super.getJavaFileForOutput(location, className, kind, sibling);
    if (kind != JavaFileObject.Kind.CLASS || sibling == null) return file;
    var held = new HeldClass(className.replace('.', '/') + ".class", file);
    products.computeIfAbsent(Messages.pathOf(sibling), source -> new ArrayList<>()).add(held);
    return held;
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return super.inferBinaryName(location, file instanceof HeldClass held ? held.onDisk() : file);
  }
}
