package spelter.worker.observed;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What Spelter's plugin for scalac reports of one source. */
public final class ScalaUses extends NameUses {
  /** What the bridge leaves out of a class's header, or of all its members of one name. */
  public static final class Detail {
    public final String className;
    public final boolean inObject;
    public final String member;
    public final Set<String> traits = new TreeSet<>();
    public final Set<String> modifiers = new TreeSet<>();
    public final Set<String> types = new TreeSet<>();
    public final Set<String> hidden = new TreeSet<>();
    public final Set<String> body = new TreeSet<>();
    public final Set<String> layout = new TreeSet<>();

    private Detail(String className, boolean inObject, String member) {
      this.className = className;
      this.inObject = inObject;
      this.member = member;
    }

    private boolean isEmpty() {
      return traits.size() + modifiers.size() + types.size() + hidden.size() + body.size() + layout.size() == 0;
    }
  }

  private record Inferred(String name, int line, Set<String> bodyNames) {}

  public final Set<String> searchedPackages = new HashSet<>();
  public transient boolean isMigrating;
  private final Map<String, Set<String>> implicits = new HashMap<>();
  private final List<Inferred> inferred = new ArrayList<>();
  private final List<Detail> details = new ArrayList<>();
  private final transient Map<String, Detail> described = new HashMap<>();
  public final transient Timesheet.Account account;
  private final transient String file;
  final transient List<Observation> observations = new ArrayList<>();
  transient boolean isFinished;

  ScalaUses(String file) {
    this.file = file;
    account = Timesheet.current().accountOf(file);
  }

  public void refer(String className, String simpleName, int line) {
    refers.add(className);
    name(simpleName, line);
  }

  public void use(String owner, String name, int line) {
    refer(owner, name, line);
    lookUp("any", owner, name, line);
  }

  public void useInScope(String name, int line) {
    name(name, line);
    lookUp("any", "", name, line);
  }

  public void useInPackage(String packageName, String name, int line) {
    name(name, line);
    lookUp("package", packageName, name, line);
  }

  public void imply(String owner, String name, int line) {
    lookUp("implied", owner, name, line);
  }

  public void exportAll(String owner, int line) {
    use(owner, "<exports>", line);
  }

  public void nameArgument(String parameter, int line) {
    name(parameter + " =", line);
  }

  public void seeImplicits(String through, String className, boolean inObject) {
    if (className.startsWith("java.")) return;
    var holder = className.replaceFirst("\\$$", "") + (inObject ? "$" : "");
    implicits.computeIfAbsent(through, key -> new HashSet<>()).add(holder);
  }

  /** Gives the set for the names in the member's body. */
  public Set<String> infer(String member, int line) {
    var found = new Inferred(member, line, new TreeSet<>());
    inferred.add(found);
    return found.bodyNames();
  }

  /** {@code member} is null for the header. */
  public Detail describe(String className, boolean inObject, String member) {
    var key = className + " " + inObject + " " + member;
    return described.computeIfAbsent(key, absent -> new Detail(className, inObject, member));
  }

  public Observation observe(String by) {
    var observation = new Observation(by, false);
    observation.inputs.add(file);
    observations.add(observation);
    return observation;
  }

  public void finish() {
    described.values().stream().filter(detail -> !detail.isEmpty()).forEach(details::add);
    isFinished = true;
  }
}
