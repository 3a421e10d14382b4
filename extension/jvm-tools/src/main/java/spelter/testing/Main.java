package spelter.testing;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import spelter.agent.Recorder;
import spelter.agent.Session;

/**
 * Finds the suites of a module, or runs one, and tells all that this used. No JVM runs a second suite, so each class
 * that a suite needs is read, and each static field is filled, while that suite is observed.
 */
public final class Main {
  private Main() {}

  /** Takes the file for events, and whether the JUnit Platform is there. The order comes on standard input, perhaps much later. */
  public static void main(String[] arguments) throws Exception {
    Events events = new Events(arguments[0]);
    Set<List<String>> others = ConcurrentHashMap.newKeySet();
    Recorder.resume();
    Session.watchAllThreads((kind, subject) -> others.add(Arrays.asList(kind, String.valueOf(subject))));
    Platform platform = Boolean.parseBoolean(arguments[1]) ? new Platform(events) : null;
    Gson gson = new Gson();
    gson.getAdapter(Order.class);

    FileInputStream input = new FileInputStream(FileDescriptor.in);
    Order order = gson.fromJson(new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8)).readLine(), Order.class);
    if (order == null) System.exit(0);
    System.setIn(new ByteArrayInputStream(new byte[0]));
    Thread lifeline = daemon(() -> haltAtEndOf(input));

    if (order.suite == null) discover(order, platform, events);
    else run(order, platform, events);

    List<Object> accesses = new ArrayList<>(Recorder.stop());
    accesses.addAll(others);
    events.ended(accesses);
    System.out.flush();
    // The JVM would wait 300 ms for a thread that is reading. On Windows, interrupting that may itself wait.
    daemon(lifeline::interrupt);
    System.exit(0);
  }

  private static void discover(Order order, Platform platform, Events events) {
    TestInterface frameworks = new TestInterface(order, events);
    for (String name : order.candidates) {
      String framework = frameworks.frameworkOf(name);
      if (framework != null) events.found(name.replaceFirst("\\$$", ""), framework);
      else if (platform != null && order.platformCandidates.contains(name) && platform.isSuite(name)) events.found(name, Order.PLATFORM);
    }
  }

  private static void run(Order order, Platform platform, Events events) {
    try {
      if (order.framework.equals(Order.PLATFORM)) platform.run(order);
      else new TestInterface(order, events).run();
    } catch (Throwable thrown) {
      events.finished(order.suite, "failed", 0, thrown);
    }
  }

  /** Spelter is gone then, and nobody would end a test that hangs. */
  private static void haltAtEndOf(FileInputStream input) {
    try {
      if (input.getChannel().read(ByteBuffer.allocate(1)) < 0) Runtime.getRuntime().halt(1);
    } catch (IOException interrupted) {
      // The work is done.
    }
  }

  /** In a group of its own, since a test may interrupt, or count, the threads of its group. */
  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(Thread.currentThread().getThreadGroup().getParent(), work, "spelter");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
