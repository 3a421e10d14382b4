package spelter.agent;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One run of a compiler, observed on the thread that opened it, and on those which that starts. */
public final class Session implements AutoCloseable {
  /** Hears what user code does outside the compiler: a kind of access, and its subject. */
  public interface Sink {
    void saw(String kind, String subject);
  }

  private static final InheritableThreadLocal<Session> CURRENT = new InheritableThreadLocal<>();

  private static volatile Sink ofAllThreads;

  /** The jars and folders from which classes were loaded. */
  public final Set<String> loadedFrom = ConcurrentHashMap.newKeySet();
  /** The classes that were loaded, by binary name. */
  public final Set<String> loaded = ConcurrentHashMap.newKeySet();

  final Set<String> projectCode;
  private final Map<String, String> environment;
  private volatile Sink sink;
  private boolean isWatching;

  /** The classes in {@code projectCode} tell when a method runs. User code gets {@code environment} as its own. */
  public Session(Set<String> projectCode, Map<String, String> environment) {
    this.projectCode = projectCode;
    this.environment = Collections.unmodifiableMap(environment);
    ProbeInserter.install();
    CURRENT.set(this);
  }

  /** For a JVM in which all code is user code. It hears the variables that are read, and the addresses that are connected to. */
  public static void watchAllThreads(Sink sink) {
    ofAllThreads = sink;
  }

  /** javac has been loaded before anyone knew that it would run user code. */
  public static void probeJavac() {
    ProbeInserter.probeJavac();
  }

  /** A compiler that has changed inside would give too few facts, and so wrong results. */
  public static void checkProbesOf(ClassLoader compiler) {
    Set<String> missing = ProbeInserter.missingIn(compiler);
    if (missing.isEmpty()) return;
    throw new IllegalStateException("Spelter can't observe this version of the compiler: " + missing);
  }

  public void listen(Probes.Listener listener) {
    Probes.LISTENER.set(listener);
  }

  /** Says whose code is running, or with null that none is. */
  public void route(Sink next) {
    if (next != null) Hooks.install();
    sink = next;
  }

  /** Switches the busy probes on or off. */
  public void watch(boolean watching) {
    if (watching != isWatching) Probes.WATCHERS.addAndGet(watching ? 1 : -1);
    isWatching = watching;
  }

  @Override
  public void close() {
    watch(false);
    sink = null;
    Probes.LISTENER.remove();
    CURRENT.remove();
  }

  /** Called by the JDK. The variables of the build, if user code asks, since the worker has those of its own start. */
  public static Map<String, String> environment(String name) {
    if (ofAllThreads != null) ofAllThreads.saw("variable", name);
    Session session = CURRENT.get();
    if (session == null || session.sink == null) return null;
    tell("variable", name);
    return session.environment;
  }

  /** Called by the JDK. */
  public static void asked(Object subject, String kind) {
    if (ofAllThreads != null && kind.equals("connect")) ofAllThreads.saw(kind, String.valueOf(subject));
    if (isRouted()) tell(kind, subject instanceof String ? (String) subject : "");
  }

  static Session current() {
    return CURRENT.get();
  }

  static boolean isRouted() {
    Session session = CURRENT.get();
    return session != null && session.sink != null;
  }

  static void tell(String kind, String subject) {
    Session session = CURRENT.get();
    Sink sink = session == null ? null : session.sink;
    if (sink != null) sink.saw(kind, subject);
  }
}
