package spelter.maven;

import java.util.List;

/** What Spelter asks, as JSON. */
final class Request {
  String root;
  /** The file to write. */
  String answer;
  /** Where Maven builds in place of the projects' own build folders. Null for a real build, in a copy. */
  String buildFolder;
  /** The destinations for which compilers really run. The others get stubs. */
  List<String> compile;

  boolean isRealBuild() {
    return buildFolder == null;
  }
}
