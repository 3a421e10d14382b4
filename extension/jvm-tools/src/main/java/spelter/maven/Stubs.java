package spelter.maven;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.ModuleVisitor;
import org.objectweb.asm.Opcodes;

/**
 * An empty class for each source, in place of a compiler's work. A goal that needs the project's classes gives itself
 * away by opening one, and Spelter then has them really compiled. A module descriptor gets its name and its
 * requirements, from which Maven works out module paths.
 */
final class Stubs {
  private static final String MARK = "Spelter's stub";
  private static final Pattern COMMENT_OR_STRING = Pattern.compile("\"[^\"\\n]*\"|//[^\\n]*|/\\*.*?\\*/", Pattern.DOTALL);
  private static final Pattern NAME = Pattern.compile("(?<![\\w.])module\\s+([^{;]+)\\{");
  private static final Pattern REQUIRES = Pattern.compile("\\brequires\\s+((?:(?:static|transitive)\\s+)*)([^;]+);");

  private Stubs() {}

  static void write(Answer.Call call, Path destination) throws IOException {
    for (String file : call.files) {
      Path source = Paths.get(file).normalize();
      String name = nameOf(source, call);
      // The plugin writes a class of its own for each package-info.java for which javac writes none.
      boolean isPackageInfo = name.endsWith("package-info");
      if (isPackageInfo && !call.arguments.contains("-Xpkginfo:always") && !codeOf(source).contains("@")) continue;
      Path stub = destination.resolve(name + ".class");
      Files.createDirectories(stub.getParent());
      Files.write(stub, name.equals("module-info") ? descriptorOf(source) : classOf(name));
    }
  }

  static void removeFrom(Path jar) throws IOException {
    try (FileSystem entries = FileSystems.newFileSystem(jar, (ClassLoader) null)) {
      for (Path entry : Folders.timesUnder(entries.getPath("/")).keySet()) {
        if (!entry.toString().endsWith(".class") || Files.size(entry) > 1000) continue;
        if (new String(Files.readAllBytes(entry), StandardCharsets.ISO_8859_1).contains(MARK)) Files.delete(entry);
      }
    }
  }

  private static String nameOf(Path source, Answer.Call call) {
    Path inner = source.getFileName();
    for (String each : call.roots) {
      Path root = Paths.get(each).normalize();
      if (source.startsWith(root) && !inner.toString().equals("module-info.java")) inner = root.relativize(source);
    }
    return inner.toString().replace('\\', '/').replaceFirst("\\.\\w+$", "");
  }

  private static String codeOf(Path source) throws IOException {
    return COMMENT_OR_STRING.matcher(new String(Files.readAllBytes(source), StandardCharsets.UTF_8)).replaceAll(" ");
  }

  private static byte[] classOf(String name) {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(Opcodes.V1_8, Opcodes.ACC_PUBLIC | Opcodes.ACC_SUPER, name, null, "java/lang/Object", null);
    writer.visitSource(MARK, null);
    return writer.toByteArray();
  }

  private static byte[] descriptorOf(Path source) throws IOException {
    String code = codeOf(source);
    Matcher name = NAME.matcher(code);
    ClassWriter writer = new ClassWriter(0);
    writer.visit(Opcodes.V9, Opcodes.ACC_MODULE, "module-info", null, null, null);
    ModuleVisitor module = writer.visitModule(name.find() ? name.group(1).replaceAll("\\s", "") : "unnamed", 0, null);
    module.visitRequire("java.base", Opcodes.ACC_MANDATED, null);
    for (Matcher requires = REQUIRES.matcher(code); requires.find(); ) {
      String required = requires.group(2).replaceAll("\\s", "");
      int flags =
          (requires.group(1).contains("static") ? Opcodes.ACC_STATIC_PHASE : 0)
              | (requires.group(1).contains("transitive") ? Opcodes.ACC_TRANSITIVE : 0);
      if (!required.equals("java.base")) module.visitRequire(required, flags, null);
    }
    module.visitEnd();
    return writer.toByteArray();
  }
}
