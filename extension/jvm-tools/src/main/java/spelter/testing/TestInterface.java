package spelter.testing;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sbt.testing.AnnotatedFingerprint;
import sbt.testing.Event;
import sbt.testing.Fingerprint;
import sbt.testing.Framework;
import sbt.testing.Logger;
import sbt.testing.NestedTestSelector;
import sbt.testing.Runner;
import sbt.testing.Selector;
import sbt.testing.Status;
import sbt.testing.SubclassFingerprint;
import sbt.testing.SuiteSelector;
import sbt.testing.Task;
import sbt.testing.TaskDef;
import sbt.testing.TestSelector;

/** Suites that a framework runs through sbt's test-interface. */
final class TestInterface implements Logger {
  private final ClassLoader loader = ClassLoader.getSystemClassLoader();
  private final Map<String, Framework> frameworks = new LinkedHashMap<>();
  private final Order order;
  private final Events events;

  TestInterface(Order order, Events events) {
    this.order = order;
    this.events = events;
    for (String name : order.framework == null ? order.frameworks : Collections.singletonList(order.framework)) {
      try {
        Class<?> type = Class.forName(name, false, loader);
        if (Framework.class.isAssignableFrom(type)) frameworks.put(name, (Framework) type.getConstructor().newInstance());
      } catch (ClassNotFoundException unused) {
        // The list names all that a project might use.
      } catch (ReflectiveOperationException broken) {
        throw new IllegalStateException(name + " could not be started", broken);
      }
    }
  }

  /** The first that takes this class for a suite, or null. */
  String frameworkOf(String className) {
    for (Map.Entry<String, Framework> each : frameworks.entrySet()) {
      if (fingerprintOf(each.getValue(), className) != null) return each.getKey();
    }
    return null;
  }

  void run() {
    Framework framework = frameworks.get(order.framework);
    Fingerprint ofClass = fingerprintOf(framework, order.suite);
    Fingerprint fingerprint = ofClass == null ? fingerprintOf(framework, order.suite + "$") : ofClass;
    List<String> arguments = new ArrayList<>();
    for (String key : new String[] {"*", order.framework}) arguments.addAll(order.frameworkArguments.getOrDefault(key, Collections.emptyList()));
    Runner runner = framework.runner(arguments.toArray(new String[0]), new String[0], loader);
    execute(runner.tasks(new TaskDef[] {new TaskDef(order.suite, fingerprint, false, new Selector[] {new SuiteSelector()})}));
    runner.done();
  }

  private void execute(Task[] tasks) {
    for (Task task : tasks) execute(task.execute(this::tell, new Logger[] {this}));
  }

  private void tell(Event event) {
    Selector selector = event.selector();
    String name = event.fullyQualifiedName();
    if (selector instanceof TestSelector) name = ((TestSelector) selector).testName();
    else if (selector instanceof NestedTestSelector) name = ((NestedTestSelector) selector).testName();
    if (name.startsWith(order.suite + ".")) name = name.substring(order.suite.length() + 1);
    boolean hasFailed = event.status() == Status.Failure || event.status() == Status.Error;
    Throwable thrown = hasFailed && event.throwable().isDefined() ? event.throwable().get() : null;
    events.finished(name, hasFailed ? "failed" : event.status() == Status.Success ? "passed" : "skipped", event.duration(), thrown);
  }

  private Fingerprint fingerprintOf(Framework framework, String className) {
    boolean isObject = className.endsWith("$");
    try {
      Class<?> type = Class.forName(className, false, loader);
      if (type.getEnclosingClass() != null || Modifier.isAbstract(type.getModifiers()) || !Modifier.isPublic(type.getModifiers())) return null;
      for (Fingerprint each : framework.fingerprints()) {
        if (each instanceof SubclassFingerprint) {
          SubclassFingerprint wanted = (SubclassFingerprint) each;
          if (wanted.isModule() == isObject && isSubclass(type, wanted.superclassName())) return each;
        } else if (each instanceof AnnotatedFingerprint) {
          AnnotatedFingerprint wanted = (AnnotatedFingerprint) each;
          if (wanted.isModule() != isObject) continue;
          if (bears(type, wanted.annotationName())) return each;
          if (Arrays.stream(type.getMethods()).anyMatch(method -> bears(method, wanted.annotationName()))) return each;
        }
      }
    } catch (ClassNotFoundException | LinkageError unloadable) {
      // A helper that needs an absent library is no suite.
    }
    return null;
  }

  private static boolean isSubclass(Class<?> type, String name) {
    if (type == null) return false;
    return type.getName().equals(name) || isSubclass(type.getSuperclass(), name) || Arrays.stream(type.getInterfaces()).anyMatch(each -> isSubclass(each, name));
  }

  private static boolean bears(AnnotatedElement element, String name) {
    return Arrays.stream(element.getAnnotations()).map(Annotation::annotationType).anyMatch(type -> type.getName().equals(name));
  }

  @Override
  public boolean ansiCodesSupported() {
    return false;
  }

  @Override
  public void error(String message) {
    info(message);
  }

  @Override
  public void warn(String message) {
    info(message);
  }

  @Override
  public void info(String message) {
    System.out.println(message);
  }

  @Override
  public void debug(String message) {}

  @Override
  public void trace(Throwable thrown) {
    thrown.printStackTrace(System.out);
  }
}
