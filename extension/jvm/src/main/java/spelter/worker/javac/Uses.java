package spelter.worker.javac;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import spelter.worker.observed.NameUses;

/** What one Java source depends on. Classes go by their binary names. */
final class Uses extends NameUses {
  /** A field that may be a constant, whether its value is more than a literal, and the names that it is computed from. */
  record Constant(String name, int line, boolean computed, Set<String> bodyNames) {}

  /** A method or constructor with the names of its parameters, which its class file doesn't keep. */
  record Parameters(String owner, String method, List<String> names) {}

  final Map<String, Integer> overridable = new HashMap<>();
  final Set<String> bound = new HashSet<>();
  final Map<String, Map<String, String>> duties = new HashMap<>();
  final Set<String> anonymousParents = new HashSet<>();
  final List<Constant> constants = new ArrayList<>();
  final List<Parameters> parameters = new ArrayList<>();
  final Map<String, SourceOnly> sourceOnly = new HashMap<>();

  /** Of several lines, the first stands. */
  void declare(String method, int line) {
    overridable.merge(method, line, (known, next) -> known == 0 ? next : known);
  }
}
