package spelter.agent;

import java.io.File;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.UnmodifiableClassException;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Puts probes into the compilers' classes, and into those of the project that run at compile time, as they are loaded. */
final class ProbeInserter implements ClassFileTransformer {
  private static final Map<ClassLoader, Set<String>> MISSING = new WeakHashMap<>();

  private static boolean isInstalled;
  private static volatile boolean probesJavac;

  static synchronized void install() {
    if (isInstalled) return;
    // The JVM doesn't let a transformer see the classes that it loads for itself, so these are loaded before.
    ProbeTable.probesOf("");
    Agent.instrumentation.addTransformer(new ProbeInserter(), true);
    isInstalled = true;
  }

  static synchronized void probeJavac() {
    if (probesJavac) return;
    probesJavac = true;
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> type : Agent.instrumentation.getAllLoadedClasses()) {
      String name = type.getName().replace('.', '/');
      if (name.startsWith(ProbeTable.JAVAC) && !ProbeTable.probesOf(name).isEmpty()) loaded.add(type);
    }
    try {
      if (!loaded.isEmpty()) Agent.instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException refusal) {
      throw new IllegalStateException(refusal);
    }
  }

  @Override
  public byte[] transform(ClassLoader loader, String name, Class<?> target, ProtectionDomain domain, byte[] bytes) {
    if (loader == null || name == null) return null;
    List<ProbeTable.Probe> probes = ProbeTable.probesOf(name);
    Session session = target == null ? Session.current() : null;
    if (session != null) session.loaded.add(name.replace('/', '.'));
    if (!probes.isEmpty()) {
      if (name.startsWith(ProbeTable.JAVAC) && !probesJavac) probes = timedAmong(probes);
      if (probes.isEmpty()) return null;
      // The JVM ignores what a transformer throws, so a probe counts as missing until the class is rewritten.
      for (ProbeTable.Probe probe : probes) if (probe.isRequired) missingIn(loader).add(probe.title);
      List<String> placed = new ArrayList<>();
      byte[] probed = Rewriter.rewrite(bytes, probing(probes, placed));
      missingIn(loader).removeAll(placed);
      return probed;
    }
    String origin = session == null ? null : originOf(domain);
    if (origin == null) return null;
    session.loadedFrom.add(origin);
    return session.projectCode.contains(origin) ? Rewriter.rewrite(bytes, announcing(name)) : null;
  }

  private static List<ProbeTable.Probe> timedAmong(List<ProbeTable.Probe> probes) {
    List<ProbeTable.Probe> timed = new ArrayList<>();
    for (ProbeTable.Probe probe : probes) if (probe.event.isTimed()) timed.add(probe);
    return timed;
  }

  static Set<String> missingIn(ClassLoader loader) {
    synchronized (MISSING) {
      if (!MISSING.containsKey(loader)) MISSING.put(loader, ConcurrentHashMap.<String>newKeySet());
      return MISSING.get(loader);
    }
  }

  private static Rewriter probing(final List<ProbeTable.Probe> probes, final List<String> placed) {
    return new Rewriter() {
      @Override
      MethodVisitor method(MethodVisitor code, int access, String name, String type) {
        if ((access & (Opcodes.ACC_STATIC | Opcodes.ACC_BRIDGE)) != 0) return code;
        for (ProbeTable.Probe probe : probes) {
          if (!probe.method.matcher(name + type).lookingAt()) continue;
          placed.add(probe.title);
          return new ProbedMethod(code, probe.event, type);
        }
        return code;
      }
    };
  }

  private static Rewriter announcing(final String className) {
    return new Rewriter() {
      @Override
      MethodVisitor method(MethodVisitor code, int access, final String name, String type) {
        return new MethodVisitor(Opcodes.ASM9, code) {
          @Override
          public void visitCode() {
            super.visitCode();
            mv.visitLdcInsn(className + "#" + name);
            mv.visitMethodInsn(Opcodes.INVOKESTATIC, ProbedMethod.PROBES, "ran", "(Ljava/lang/String;)V", false);
          }
        };
      }
    };
  }

  private static String originOf(ProtectionDomain domain) {
    URL location = domain == null || domain.getCodeSource() == null ? null : domain.getCodeSource().getLocation();
    if (location == null || !location.getProtocol().equals("file")) return null;
    try {
      return new File(location.toURI()).getPath();
    } catch (URISyntaxException | IllegalArgumentException unescaped) {
      return new File(location.getPath()).getPath();
    }
  }
}
