package spelter.agent;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.RandomAccessFile;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.UnmodifiableClassException;
import java.net.Socket;
import java.net.URLClassLoader;
import java.nio.file.FileSystems;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipFile;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Makes the JDK's methods that reach outside the JVM tell the {@link Recorder} or the {@link Session} first. */
final class Hooks implements ClassFileTransformer {
  private static final String RECORDER = Type.getInternalName(Recorder.class);
  private static final String SESSION = Type.getInternalName(Session.class);

  private static volatile boolean isInstalled;

  private final List<Class<?>> targets =
      new ArrayList<>(
          Arrays.<Class<?>>asList(
              File.class,
              FileInputStream.class,
              FileOutputStream.class,
              RandomAccessFile.class,
              ZipFile.class,
              ProcessBuilder.class,
              Socket.class,
              System.class,
              URLClassLoader.class));
  private volatile RuntimeException failure;

  static void install() {
    if (!isInstalled) installOnce();
  }

  private static synchronized void installOnce() {
    if (isInstalled) return;
    // A hook that had to load one of these would call itself.
    Recorder.access(null, "read");
    Hooks hooks = new Hooks();
    Class<?> provider = FileSystems.getDefault().provider().getClass();
    for (; provider.getName().startsWith("sun."); provider = provider.getSuperclass()) hooks.targets.add(provider);
    Agent.instrumentation.addTransformer(hooks, true);
    try {
      Agent.instrumentation.retransformClasses(hooks.targets.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException refusal) {
      throw new IllegalStateException(refusal);
    }
    if (hooks.failure != null) throw hooks.failure;
    isInstalled = true;
  }

  @Override
  public byte[] transform(ClassLoader loader, String name, Class<?> target, ProtectionDomain domain, byte[] bytes) {
    if (!targets.contains(target)) return null;
    try {
      return Rewriter.rewrite(bytes, hooksOf(target));
    } catch (RuntimeException thrown) {
      failure = thrown;
      return null;
    }
  }

  private static Rewriter hooksOf(final Class<?> target) {
    return new Rewriter() {
      @Override
      MethodVisitor method(MethodVisitor code, final int access, final String name, final String type) {
        return new MethodVisitor(Opcodes.ASM9, code) {
          @Override
          public void visitCode() {
            super.visitCode();
            if ((access & Opcodes.ACC_STATIC) == 0) hook(mv, target, name, type);
            else if (target == System.class && name.equals("getenv")) hookEnvironment(mv, type.startsWith("(L"));
          }
        };
      }
    };
  }

  /** Returns from the session's variables, if it has any to give. */
  private static void hookEnvironment(MethodVisitor code, boolean byName) {
    Label own = new Label();
    if (byName) code.visitVarInsn(Opcodes.ALOAD, 0);
    else code.visitLdcInsn("*");
    code.visitMethodInsn(Opcodes.INVOKESTATIC, SESSION, "environment", "(Ljava/lang/String;)Ljava/util/Map;", false);
    code.visitInsn(Opcodes.DUP);
    code.visitJumpInsn(Opcodes.IFNULL, own);
    if (byName) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitMethodInsn(Opcodes.INVOKEINTERFACE, "java/util/Map", "get", "(Ljava/lang/Object;)Ljava/lang/Object;", true);
      code.visitTypeInsn(Opcodes.CHECKCAST, "java/lang/String");
    }
    code.visitInsn(Opcodes.ARETURN);
    code.visitLabel(own);
    code.visitFrame(Opcodes.F_SAME1, 0, null, 1, new Object[] {"java/util/Map"});
    code.visitInsn(Opcodes.POP);
  }

  private static void hook(MethodVisitor code, Class<?> target, String name, String type) {
    boolean opensFile = name.equals("<init>") && type.startsWith("(Ljava/io/File;");
    if (target == File.class) hookFile(code, name);
    else if (target == FileInputStream.class && opensFile) tell(code, "access", 1, "read");
    else if (target == FileOutputStream.class && opensFile) tell(code, "access", 1, "write");
    else if (target == RandomAccessFile.class && opensFile) tellBoth(code, "open", 1, 2);
    else if (target == ZipFile.class && opensFile) tell(code, "access", 1, "read");
    else if (target == ZipFile.class && name.equals("getInputStream")) tellBoth(code, "entry", 0, 1);
    else if (target == ProcessBuilder.class && name.equals("start")) tell(code, "run", 0, "run");
    else if (target == Socket.class && name.equals("connect")) ask(code, "connect");
    else if (target == URLClassLoader.class && name.matches("findResources?")) ask(code, "resource");
    else if (target == URLClassLoader.class && name.equals("findClass")) ask(code, "class");
    else if (type.startsWith("(Ljava/nio/file/Path;")) hookProvider(code, name, type);
  }

  private static void hookFile(MethodVisitor code, String name) {
    if (name.matches("list|listFiles")) tell(code, "access", 0, "list");
    else if (name.matches("exists|isFile|isDirectory|canRead")) tell(code, "access", 0, "probe");
    else if (name.matches("lastModified|length")) tell(code, "access", 0, "stat");
    else if (name.equals("createNewFile")) tell(code, "access", 0, "write");
    else if (name.equals("renameTo")) tellBoth(code, "move", 0, 1);
  }

  private static void hookProvider(MethodVisitor code, String name, String type) {
    if (name.matches("new\\w+Channel") && type.contains("Path;Ljava/util/Set;")) tellBoth(code, "open", 1, 2);
    else if (name.equals("newDirectoryStream")) tell(code, "access", 1, "list");
    else if (name.matches("checkAccess|exists|isDirectory|isRegularFile|isReadable")) tell(code, "access", 1, "probe");
    else if (name.matches("readAttributes(IfExists)?")) tell(code, "access", 1, "stat");
    else if (name.matches("copy|move")) tellBoth(code, "move", 1, 2);
  }

  private static void tell(MethodVisitor code, String method, int local, String kind) {
    code.visitVarInsn(Opcodes.ALOAD, local);
    code.visitLdcInsn(kind);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, RECORDER, method, "(Ljava/lang/Object;Ljava/lang/String;)V", false);
  }

  private static void ask(MethodVisitor code, String kind) {
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitLdcInsn(kind);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, SESSION, "asked", "(Ljava/lang/Object;Ljava/lang/String;)V", false);
  }

  private static void tellBoth(MethodVisitor code, String method, int first, int second) {
    code.visitVarInsn(Opcodes.ALOAD, first);
    code.visitVarInsn(Opcodes.ALOAD, second);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, RECORDER, method, "(Ljava/lang/Object;Ljava/lang/Object;)V", false);
  }
}
