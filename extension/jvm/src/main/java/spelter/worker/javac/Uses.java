package spelter.worker.javac;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one Java source depends on. Classes go by their binary names. */
final class Uses {
  /** A field that may be a constant, whether its value is more than a literal, and the names that it is computed from. */
  record Constant(String name, int line, boolean computed, Set<String> bodyNames) {}

  /** A method or constructor with the names of its parameters, which its class file doesn't keep. */
  record Parameters(String owner, String method, List<String> names) {}

  String packageName = "";
  final Set<String> refers = new HashSet<>();
  final Set<String> inherits = new HashSet<>();
  /** Each with a line that uses it, or 0. A constructor is {@code BINARY-NAME.<init>}. */
  final Map<String, Integer> names = new HashMap<>();
  final Set<String> heirNames = new HashSet<>();
  final List<String> wildcards = new ArrayList<>();
  final List<Constant> constants = new ArrayList<>();
  final List<Parameters> parameters = new ArrayList<>();
  boolean matches;
}
