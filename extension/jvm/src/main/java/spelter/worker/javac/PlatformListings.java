package spelter.worker.javac;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileManager.Location;
import javax.tools.JavaFileObject;

/**
 * The classes in each package of the worker's own JDK, which can't change while it runs. Listing {@code java.lang} and
 * {@code java.util} anew is a third of a small run. It lasts as long as its file manager.
 */
final class PlatformListings {
  private final JavaFileManager manager;
  private final boolean isOwnJdk;
  private final Map<List<Object>, List<JavaFileObject>> listings = new HashMap<>();
  private final Map<JavaFileObject, String> binaryNames = new IdentityHashMap<>();

  PlatformListings(JavaFileManager manager, List<String> options) {
    this.manager = manager;
    isOwnJdk = options.stream().noneMatch(option -> option.startsWith("--system") || option.startsWith("@"));
  }

  boolean covers(Location location) {
    return isOwnJdk && location.getName().startsWith("SYSTEM_MODULES[");
  }

  List<JavaFileObject> list(Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    List<Object> key = Arrays.asList(location.getName(), packageName, kinds.toString(), recurse);
    var listing = listings.get(key);
    if (listing == null) {
      listing = new ArrayList<>();
      manager.list(location, packageName, kinds, recurse).forEach(listing::add);
      for (var file : listing) binaryNames.put(file, manager.inferBinaryName(location, file));
      listings.put(key, listing);
    }
    return listing;
  }

  /** Null for a file that it has not listed. */
  String binaryNameOf(JavaFileObject file) {
    return binaryNames.get(file);
  }
}
