package spelter.agent;

import java.util.concurrent.atomic.AtomicInteger;

/** What the code that {@link ProbeInserter} has put into a compiler, or into a class of the project, calls. */
public final class Probes {
  /** Hears what the compiler does on one thread. An argument that is a primitive, or that the method lacks, is null. */
  public interface Listener {
    void enter(Event event, Object self, Object first, Object second, Object last);

    /** For an event that is a span, however it ends. */
    void exit(Event event);
  }

  /** Hears when the compiler on one thread turns to other work, and back. */
  public interface Timer {
    void turnTo(Event event, Object subject);

    void turnBack(Event event);
  }

  /** How many compilers are running user code. */
  static final AtomicInteger WATCHERS = new AtomicInteger();
  static final ThreadLocal<Listener> LISTENER = new ThreadLocal<>();
  private static final ThreadLocal<Timer> TIMER = new ThreadLocal<>();

  private Probes() {}

  /** Null ends it. */
  public static void timeWith(Timer timer) {
    ProbeInserter.install();
    TIMER.set(timer);
  }

  public static void enterTimed(Event event, Object self, Object first, Object second, Object last) {
    Timer timer = TIMER.get();
    if (timer != null) timer.turnTo(event, first);
  }

  public static void exitTimed(Event event) {
    Timer timer = TIMER.get();
    if (timer != null) timer.turnBack(event);
  }

  public static void enter(Event event, Object self, Object first, Object second, Object last) {
    Listener listener = LISTENER.get();
    if (listener != null) listener.enter(event, self, first, second, last);
  }

  public static void exit(Event event) {
    Listener listener = LISTENER.get();
    if (listener != null) listener.exit(event);
  }

  public static void enterIfWatched(Event event, Object self, Object first, Object second, Object last) {
    if (WATCHERS.get() != 0) enter(event, self, first, second, last);
  }

  /** {@code method} is of the form {@code p/Class$#name}. */
  public static void ran(String method) {
    Session.tell("ran", method);
  }
}
