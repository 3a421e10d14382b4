package spelter.agent;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.RandomAccessFile;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.file.FileSystems;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Makes the JDK's methods that touch a file, or start a process, tell the {@link Recorder} first. */
final class Hooks implements ClassFileTransformer {
  private static final String RECORDER = Type.getInternalName(Recorder.class);
  private static final int CLASS_VERSION_OFFSET = 7;
  private static final byte JAVA_21 = 65;

  private static boolean isInstalled;

  private final List<Class<?>> targets =
      new ArrayList<>(
          Arrays.<Class<?>>asList(
              File.class,
              FileInputStream.class,
              FileOutputStream.class,
              RandomAccessFile.class,
              ZipFile.class,
              ProcessBuilder.class));
  private volatile RuntimeException failure;

  static synchronized void install() {
    if (isInstalled) return;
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
      // ASM refuses the classes of a JDK that is newer than it, though it needs to understand nothing new here.
      byte version = bytes[CLASS_VERSION_OFFSET];
      byte[] readable = bytes.clone();
      readable[CLASS_VERSION_OFFSET] = (byte) Math.min(version, JAVA_21);
      byte[] hooked = withHooks(readable, target);
      hooked[CLASS_VERSION_OFFSET] = version;
      return hooked;
    } catch (RuntimeException thrown) {
      failure = thrown;
      return null;
    }
  }

  private static byte[] withHooks(byte[] bytes, final Class<?> target) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(int access, final String name, final String type, String signature, String[] thrown) {
            MethodVisitor method = super.visitMethod(access, name, type, signature, thrown);
            if ((access & Opcodes.ACC_STATIC) != 0) return method;
            return new MethodVisitor(Opcodes.ASM9, method) {
              @Override
              public void visitCode() {
                super.visitCode();
                hook(mv, target, name, type);
              }
            };
          }
        },
        0);
    return writer.toByteArray();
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

  private static void tellBoth(MethodVisitor code, String method, int first, int second) {
    code.visitVarInsn(Opcodes.ALOAD, first);
    code.visitVarInsn(Opcodes.ALOAD, second);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, RECORDER, method, "(Ljava/lang/Object;Ljava/lang/Object;)V", false);
  }
}
