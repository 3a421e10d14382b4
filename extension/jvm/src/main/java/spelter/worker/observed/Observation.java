package spelter.worker.observed;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import spelter.agent.Session;

/** What a macro, a processor or a plugin was seen to read. {@code extension/compilers/protocol.ts} describes each field. */
public final class Observation implements Session.Sink {
  private static final Pattern OF_A_CLASSPATH =
      Pattern.compile(".*\\.(class|tasty|sig|jar|jmod)([/\\\\].*)?|/(proc|sys|dev)/.*");
  private static final Pattern OF_THE_JDK =
      Pattern.compile("(java|jdk|sun|com/sun/(source|tools)|javax/(lang|tools|annotation/processing))/");
  /** Code that opens a file for its caller. */
  private static final Pattern GO_BETWEEN = Pattern.compile(
      "(java|javax|jdk|sun|spelter)\\.|com\\.sun\\.(?!tools)|com\\.sun\\.tools\\.javac\\.file\\.|dotty\\.tools\\.io\\."
          + "|scala\\.(?!tools\\.nsc\\.(?!io)|reflect\\.(internal|runtime|macros))");
  private static final Pattern COMPILER = Pattern.compile("(scala|dotty\\.tools|com\\.sun\\.tools|xsbti?)\\.");

  public final String by;
  public final boolean isShared;
  public int line;
  public final Set<String> inputs = new TreeSet<>();
  public final Set<String> packages = new TreeSet<>();
  public final Map<String, Set<String>> named = new TreeMap<>();
  private final Map<String, Set<String>> classes = new TreeMap<>();
  private final Set<String> ran = new HashSet<>();
  private final Set<String> files = new TreeSet<>();
  private final Set<String> probed = new TreeSet<>();
  private final Set<String> folders = new TreeSet<>();
  private final Set<String> resources = new TreeSet<>();
  private final Set<String> variables = new TreeSet<>();
  private boolean isUnrepeatable;
  private final transient Set<String> written = new HashSet<>();
  private final transient Set<String> soughtClasses = new HashSet<>();
  /** Looking at a stack may load a class, and so open a file. */
  private transient boolean isBusy;

  public Observation(String by, boolean isShared) {
    this.by = by;
    this.isShared = isShared;
  }

  public void inspect(String className, String aspect) {
    if (!className.startsWith("java.")) classes.computeIfAbsent(className, key -> new TreeSet<>()).add(aspect);
  }

  @Override
  public synchronized void saw(String kind, String subject) {
    if (isBusy) return;
    isBusy = true;
    try {
      switch (kind) {
        case "ran" -> ran.add(subject);
        case "class" -> soughtClasses.add(subject);
        case "resource" -> resources.add(subject);
        case "variable" -> note(variables, subject);
        case "write" -> written.add(subject);
        case "list" -> note(folders, subject);
        case "run", "connect" -> isUnrepeatable = true;
        case "read" -> note(files, subject);
        default -> note(probed, subject);
      }
    } finally {
      isBusy = false;
    }
  }

  /** A class that was sought and never loaded may yet come with a library. */
  public synchronized void finish(Session session) {
    soughtClasses.removeAll(session.loaded);
    for (var name : soughtClasses) resources.add(name.replace('.', '/') + ".class");
    resources.removeIf(name -> OF_THE_JDK.matcher(name).lookingAt());
    // What the code writes, such as a log, is no input of its next run.
    files.removeAll(written);
    probed.removeAll(written);
  }

  private void note(Set<String> subjects, String subject) {
    if (subjects.contains(subject) || OF_A_CLASSPATH.matcher(subject).matches()) return;
    if (isAskedByUserCode()) subjects.add(subject);
  }

  /** The compiler and the class loaders open files on behalf of user code too. Those are inputs in their own right. */
  private static boolean isAskedByUserCode() {
    for (var frame : new Throwable().getStackTrace()) {
      var owner = frame.getClassName();
      if (owner.endsWith("ClassLoader") || owner.contains("URLClassPath")) return false;
      if (!GO_BETWEEN.matcher(owner).lookingAt()) return !COMPILER.matcher(owner).lookingAt();
    }
    return false;
  }
}
