package spelter.agent;

import java.lang.instrument.Instrumentation;

/** Does nothing until a recording starts, so a run that makes none pays nothing. */
public final class Agent {
  static volatile Instrumentation instrumentation;

  private Agent() {}

  public static void premain(String arguments, Instrumentation given) {
    instrumentation = given;
    try {
      // For a tool in which no code of Spelter's can run before the build is loaded.
      if ("recording".equals(arguments)) Recorder.start();
    } catch (RuntimeException unobservable) {
      // The next call of start() throws it again, to code that can do without.
    }
  }
}
