import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.util.TraceClassVisitor;

/** The peer of {@code spelter inspect --api}: prints the API of a jar or a JDK module with ASM's own printer. */
public final class AsmApi {
  private static final int HIDDEN = Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC;

  public static void main(String[] args) throws IOException {
    try (var out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8)))) {
      // The printer flushes after each class, which would cost ASM a system call that Spelter doesn't make.
      var buffered = new PrintWriter(out) {
        @Override
        public void flush() {}
      };
      if (args[0].startsWith("jrt:")) {
        Path module = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules" + args[0].substring(4));
        try (var files = Files.walk(module)) {
          for (Path file : files.toList()) {
            if (file.toString().endsWith(".class")) print(Files.readAllBytes(file), buffered);
          }
        }
      } else {
        try (var jar = new ZipFile(args[0])) {
          for (ZipEntry entry : Collections.list(jar.entries())) {
            if (entry.getName().endsWith(".class")) print(jar.getInputStream(entry).readAllBytes(), buffered);
          }
        }
      }
    }
  }

  private static void print(byte[] bytes, PrintWriter out) {
    var visible = new ClassVisitor(Opcodes.ASM9, new TraceClassVisitor(out)) {
      @Override
      public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object value) {
        return (access & HIDDEN) == 0 ? super.visitField(access, name, descriptor, signature, value) : null;
      }

      @Override
      public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        return (access & HIDDEN) == 0 ? super.visitMethod(access, name, descriptor, signature, thrown) : null;
      }

      @Override
      public void visitInnerClass(String name, String outerName, String innerName, int access) {}
    };
    new ClassReader(bytes).accept(visible, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
  }
}
