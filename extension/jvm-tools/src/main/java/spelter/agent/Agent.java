package spelter.agent;

import java.lang.instrument.Instrumentation;

/** Does nothing until a recording starts, so a run that makes none pays nothing. */
public final class Agent {
  static volatile Instrumentation instrumentation;

  private Agent() {}

  public static void premain(String arguments, Instrumentation given) {
    instrumentation = given;
  }
}
