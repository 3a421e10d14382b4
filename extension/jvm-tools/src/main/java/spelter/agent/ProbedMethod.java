package spelter.agent;

import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Makes an instance method tell {@link Probes} when it starts, and for a span when it returns or throws. */
final class ProbedMethod extends MethodVisitor {
  static final String PROBES = Type.getInternalName(Probes.class);
  private static final String EVENT = Type.getDescriptor(Event.class);
  private static final String OBJECT = "Ljava/lang/Object;";

  private final Event event;
  private final Type[] parameters;
  private final Label start = new Label();

  ProbedMethod(MethodVisitor code, Event event, String type) {
    super(Opcodes.ASM9, code);
    this.event = event;
    this.parameters = Type.getArgumentTypes(type);
  }

  @Override
  public void visitCode() {
    super.visitCode();
    loadEvent();
    mv.visitVarInsn(Opcodes.ALOAD, 0);
    for (int index : new int[] {0, 1, parameters.length - 1}) loadParameter(index);
    String name = event.isTimed() ? "enterTimed" : event.isWatched() ? "enterIfWatched" : "enter";
    mv.visitMethodInsn(Opcodes.INVOKESTATIC, PROBES, name, "(" + EVENT + OBJECT + OBJECT + OBJECT + OBJECT + ")V", false);
    mv.visitLabel(start);
  }

  @Override
  public void visitInsn(int opcode) {
    if (event.isSpan() && opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) exit();
    super.visitInsn(opcode);
  }

  @Override
  public void visitMaxs(int stack, int locals) {
    if (event.isSpan()) {
      Label handler = new Label();
      mv.visitTryCatchBlock(start, handler, handler, null);
      mv.visitLabel(handler);
      mv.visitFrame(Opcodes.F_FULL, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
      exit();
      mv.visitInsn(Opcodes.ATHROW);
    }
    super.visitMaxs(stack, locals);
  }

  private void exit() {
    loadEvent();
    mv.visitMethodInsn(Opcodes.INVOKESTATIC, PROBES, event.isTimed() ? "exitTimed" : "exit", "(" + EVENT + ")V", false);
  }

  private void loadEvent() {
    mv.visitFieldInsn(Opcodes.GETSTATIC, Type.getInternalName(Event.class), event.name(), EVENT);
  }

  private void loadParameter(int index) {
    if (index < 0 || index >= parameters.length || parameters[index].getSort() < Type.ARRAY) {
      mv.visitInsn(Opcodes.ACONST_NULL);
      return;
    }
    int slot = 1;
    for (int before = 0; before < index; before++) slot += parameters[before].getSize();
    mv.visitVarInsn(Opcodes.ALOAD, slot);
  }
}
