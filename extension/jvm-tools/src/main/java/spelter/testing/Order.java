package spelter.testing;

import java.util.List;
import java.util.Map;

/** The one thing that a JVM is asked to do. `protocol.ts` in `extension/testing` has the same shape, with its meanings. */
final class Order {
  static final String PLATFORM = "junit-platform";

  List<String> frameworks;
  Map<String, List<String>> frameworkArguments;
  List<String> tags;
  List<String> excludedTags;
  List<String> candidates;
  List<String> platformCandidates;
  String suite;
  String framework;
}
