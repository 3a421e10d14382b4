package spelter.worker.observed;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What one source depends on, in either language. {@code extension/compilers/protocol.ts} describes each field. */
public class NameUses {
  public final Set<String> refers = new HashSet<>();
  public final Set<String> inherits = new HashSet<>();
  public final Set<String> packages = new HashSet<>();
  public final Set<String> wildcards = new HashSet<>();
  public final Set<String> searched = new HashSet<>();
  public final Set<String> matched = new HashSet<>();
  private final Map<String, Integer> names = new HashMap<>();
  private final Map<String, Map<String, Map<String, Integer>>> lookups = new HashMap<>();

  /** Of several lines for one use, the first stands. */
  public final void name(String name, int line) {
    names.merge(name, line, NameUses::first);
  }

  public final void lookUp(String kind, String owner, String name, int line) {
    // Only another JDK changes a class under java.
    if (owner.startsWith("java.")) return;
    lookups
        .computeIfAbsent(kind, key -> new HashMap<>())
        .computeIfAbsent(owner, key -> new HashMap<>())
        .merge(name, line, NameUses::first);
  }

  /** Where a match or a switch is on a value of the class. */
  public final void matchAt(String className, int line) {
    lookUp("any", className, "<cases>", line);
  }

  private static Integer first(Integer known, Integer line) {
    return known == 0 ? line : known;
  }
}
