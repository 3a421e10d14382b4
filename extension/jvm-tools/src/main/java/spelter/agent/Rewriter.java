package spelter.agent;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Changes the methods of a class. */
abstract class Rewriter {
  private static final int CLASS_VERSION_OFFSET = 7;
  private static final byte JAVA_21 = 65;

  abstract MethodVisitor method(MethodVisitor code, int access, String name, String type);

  static byte[] rewrite(byte[] bytes, final Rewriter rewriter) {
    // ASM refuses the classes of a JDK that is newer than it, though it needs to understand nothing new here.
    byte version = bytes[CLASS_VERSION_OFFSET];
    byte[] readable = bytes.clone();
    readable[CLASS_VERSION_OFFSET] = (byte) Math.min(version, JAVA_21);
    ClassReader reader = new ClassReader(readable);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
            return rewriter.method(super.visitMethod(access, name, type, signature, thrown), access, name, type);
          }
        },
        0);
    byte[] rewritten = writer.toByteArray();
    rewritten[CLASS_VERSION_OFFSET] = version;
    return rewritten;
  }
}
