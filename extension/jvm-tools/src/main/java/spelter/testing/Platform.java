package spelter.testing;

import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.TagFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Suites that an engine of the JUnit Platform runs. It keeps to what all versions of the launcher have. */
final class Platform implements TestExecutionListener {
  private final Launcher launcher = LauncherFactory.create();
  private final Map<String, Long> startedAt = new ConcurrentHashMap<>();
  private final Events events;
  private TestPlan plan;
  private String suite;

  Platform(Events events) {
    this.events = events;
  }

  boolean isSuite(String name) {
    try {
      Class<?> type = Class.forName(name, false, ClassLoader.getSystemClassLoader());
      boolean isInner = type.getEnclosingClass() != null && !Modifier.isStatic(type.getModifiers());
      if (isInner || Modifier.isAbstract(type.getModifiers())) return false;
      TestPlan found = launcher.discover(requestFor(name).build());
      return found.getRoots().stream().anyMatch(engine -> !found.getChildren(engine).isEmpty());
    } catch (ClassNotFoundException | LinkageError | RuntimeException broken) {
      // Running it will tell what is wrong. A helper that needs an absent library is no suite.
      return name.matches(".*(Test|Suite|Spec)[^.]*");
    }
  }

  void run(Order order) {
    suite = order.suite;
    LauncherDiscoveryRequestBuilder request = requestFor(suite);
    if (!order.tags.isEmpty()) request.filters(TagFilter.includeTags(order.tags));
    if (!order.excludedTags.isEmpty()) request.filters(TagFilter.excludeTags(order.excludedTags));
    launcher.execute(request.build(), this);
  }

  @Override
  public void testPlanExecutionStarted(TestPlan started) {
    plan = started;
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    startedAt.put(test.getUniqueId(), System.nanoTime());
    if (test.isTest()) events.started(nameOf(test));
  }

  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    if (test.isTest() || plan.getChildren(test).isEmpty()) events.finished(nameOf(test), "skipped", 0, null);
    for (TestIdentifier child : plan.getChildren(test)) executionSkipped(child, reason);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    boolean hasPassed = result.getStatus() == TestExecutionResult.Status.SUCCESSFUL;
    boolean hasFailed = result.getStatus() == TestExecutionResult.Status.FAILED;
    if (hasPassed && !test.isTest()) return;
    long now = System.nanoTime();
    long ms = (now - startedAt.getOrDefault(test.getUniqueId(), now)) / 1_000_000;
    events.finished(nameOf(test), hasPassed ? "passed" : hasFailed ? "failed" : "skipped", ms, hasFailed ? result.getThrowable().orElse(null) : null);
  }

  private static LauncherDiscoveryRequestBuilder requestFor(String name) {
    return LauncherDiscoveryRequestBuilder.request().selectors(DiscoverySelectors.selectClass(name));
  }

  /** As Surefire names it, after its nested class if it has one. */
  private String nameOf(TestIdentifier test) {
    String name = test.getLegacyReportingName().replace("()", "");
    TestSource source = test.getSource().orElse(null);
    String owner = source instanceof MethodSource ? ((MethodSource) source).getClassName() : suite;
    return owner.equals(suite) ? name : owner.substring(Math.max(owner.lastIndexOf('.'), owner.startsWith(suite + "$") ? suite.length() : 0) + 1) + "." + name;
  }
}
