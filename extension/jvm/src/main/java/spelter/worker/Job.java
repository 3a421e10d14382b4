package spelter.worker;

import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A request at work: it can send events, and be asked to stop. */
public final class Job {
  private record Log(String kind, String text) {}

  private record Download(String kind, String file) {}

  private static final InheritableThreadLocal<Job> CURRENT = new InheritableThreadLocal<>();
  /** The classes of the JDK and of Scala through which code can open a relative path. */
  private static final Pattern OPENS_FILES = Pattern.compile(
      "java\\.(io\\.(File|RandomAccessFile)|nio\\.file\\.|util\\.(zip\\.Zip|jar\\.Jar)File|lang\\.(ProcessBuilder|Runtime$))"
          + "|javax\\.xml\\.(parsers|transform)\\.|scala\\.(io|reflect\\.io|sys\\.process|xml)\\.|dotty\\.tools\\.io\\.");

  private final Consumer<Object> events;
  private final boolean inOtherFolder;
  private volatile boolean cancelled;
  private volatile boolean needsOwnFolder;

  /** {@code inOtherFolder} says that the worker's working folder is not the one that the request is meant for. */
  Job(Consumer<Object> events, boolean inOtherFolder) {
    this.events = events;
    this.inOtherFolder = inOtherFolder;
  }

  /** A JVM can't change its working folder. So a job in another stops before a macro or a processor can open a file. */
  static void noteLinkTo(String className) {
    var job = CURRENT.get();
    if (job == null || !job.inOtherFolder || !OPENS_FILES.matcher(className).lookingAt()) return;
    job.needsOwnFolder = true;
    job.cancel();
    throw new NoClassDefFoundError(className + " is not to be used in this working folder");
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
  void begin() {
    CURRENT.set(this);
  }

  boolean needsOwnFolder() {
    return needsOwnFolder;
  }
}
