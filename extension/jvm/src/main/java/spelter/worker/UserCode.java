package spelter.worker;

import java.util.Collection;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.regex.Pattern;

/** Names the processor, macro or plugin that ends the JVM, or that keeps a compiler waiting. */
final class UserCode {
  private static final Pattern NOT_THE_USERS =
      Pattern.compile("(java|javax|jdk|sun|com\\.sun|scala|dotty|xsbti?|spelter)\\.|.*\\$\\$Lambda|\\$Proxy");
  private static final long SAMPLE_MS = 1000;

  private UserCode() {}

  /** {@code jobs} is a live view of the jobs at work. */
  static void watch(Collection<Job> jobs) {
    Runtime.getRuntime().addShutdownHook(new Thread(UserCode::reportExit));
    var sample = new TimerTask() {
      @Override
      public void run() {
        for (var job : jobs) job.noteRunning(entryPointIn(job.compilerStack()).orElse(null));
      }
    };
    new Timer("user code", true).schedule(sample, SAMPLE_MS, SAMPLE_MS);
  }

  /** The method that the compiler called. */
  private static Optional<String> entryPointIn(StackTraceElement[] stack) {
    for (int i = stack.length - 1; i >= 0; i--) {
      var owner = stack[i].getClassName();
      if (!NOT_THE_USERS.matcher(owner).lookingAt()) return Optional.of(owner + "." + stack[i].getMethodName());
    }
    return Optional.empty();
  }

  /** {@code extension/compilers/workers.ts} looks for this line. */
  private static void reportExit() {
    for (var stack : Thread.getAllStackTraces().values()) {
      for (var frame : stack) {
        if (!frame.getClassName().equals("java.lang.Runtime") || !frame.getMethodName().equals("exit")) continue;
        entryPointIn(stack).ifPresent(caller -> System.err.println("\nSystem.exit was called by " + caller));
      }
    }
  }
}
