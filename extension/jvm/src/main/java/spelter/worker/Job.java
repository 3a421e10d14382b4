package spelter.worker;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A request at work: it can send events, and be asked to stop. */
public final class Job {
  private record Log(String kind, String text) {}

  private record Download(String kind, String file) {}

  private record Stalled(String kind, String code, int seconds) {}

  private static final int STALLED_SECONDS = 10;
  private static final InheritableThreadLocal<Job> CURRENT = new InheritableThreadLocal<>();
  /** The classes of the JDK and of Scala through which code can open a relative path. */
  private static final Pattern OPENS_FILES = Pattern.compile(
      "java\\.(io\\.(File|RandomAccessFile)|nio\\.file\\.|util\\.(zip\\.Zip|jar\\.Jar)File|lang\\.(ProcessBuilder|Runtime$))"
          + "|javax\\.xml\\.(parsers|transform)\\.|scala\\.(io|reflect\\.io|sys\\.process|xml)\\.|dotty\\.tools\\.io\\.");

  private final Consumer<Object> events;
  private final boolean inOtherFolder;
  private volatile boolean cancelled;
  private volatile boolean needsOwnFolder;
  private volatile Thread compiler;
  private String runningCode;
  private int runningSeconds;

  /** {@code inOtherFolder} says that the worker's working folder is not the one that the request is meant for. */
  Job(Consumer<Object> events, boolean inOtherFolder) {
    this.events = events;
    this.inOtherFolder = inOtherFolder;
  }

  /** A JVM can't change its working folder. So a job in another stops before a macro or a processor can open a file. */
  static void noteLinkTo(String className) {
    var job = CURRENT.get();
    if (job == null || !job.inOtherFolder || !OPENS_FILES.matcher(className).lookingAt()) return;
    if (isReflectionLinking()) return;
    job.needsOwnFolder = true;
    job.cancel();
    throw new NoClassDefFoundError(className + " is not to be used in this working folder");
  }

  /** Up to JDK 17, a method that is often called by reflection gets a loader of its own, also one of the compiler's. */
  private static boolean isReflectionLinking() {
    var frames = Arrays.stream(new Throwable().getStackTrace()).map(StackTraceElement::getClassName);
    var linker = frames.filter(name -> !name.equals(Job.class.getName()) && !name.endsWith("Loader")).findFirst();
    return linker.orElse("").contains(".reflect.Generated");
  }

  public boolean isCancelled() {
    return cancelled;
  }

  public void log(String text) {
    events.accept(new Log("log", text));
  }

  void downloading(String file) {
    events.accept(new Download("downloading", file));
  }

  void cancel() {
    cancelled = true;
  }

  /** Makes this the job of the calling thread, and of those that it starts. */
  void begin(boolean compiles) {
    CURRENT.set(this);
    if (compiles) compiler = Thread.currentThread();
  }

  StackTraceElement[] compilerStack() {
    return compiler == null ? new StackTraceElement[0] : compiler.getStackTrace();
  }

  /** Told every second which of the user's code the compiler is in, or null for none. */
  void noteRunning(String code) {
    runningSeconds = code != null && code.equals(runningCode) ? runningSeconds + 1 : 0;
    runningCode = code;
    if (runningSeconds == STALLED_SECONDS) events.accept(new Stalled("stalled", code, runningSeconds));
  }

  boolean needsOwnFolder() {
    return needsOwnFolder;
  }
}
