package spelter.worker.javac;

import java.io.IOException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import spelter.worker.OpenJars;

/**
 * Keeps each module's file manager between runs, since it holds the index of its jars and of the JDK. It is reused only
 * for the same options, paths and content of jars. Folders are listed afresh in every run.
 */
final class FileManagers {
  record Lease(
      String module,
      Object key,
      Map<String, String> places,
      StandardJavaFileManager manager,
      PlatformListings platform,
      Messages messages,
      boolean reused) {
    /** A file manager remembers its patches, and refuses to be told of one twice. */
    List<String> unheard(List<String> options) {
      var rest = new ArrayList<>(options);
      for (int at; reused && (at = rest.indexOf("--patch-module")) >= 0; ) rest.subList(at, at + 2).clear();
      return rest;
    }
  }

  private static final int KEPT = 16;

  private final List<Lease> idle = new ArrayList<>();

  synchronized Lease take(JavaCompiler compiler, Javac.Request request) {
    var key = Arrays.asList(
        request.options(), request.classpath(), request.modulePath(), request.sourcePath(), request.stamp());
    var places = placesOf(request);
    for (int i = 0; i < idle.size(); i++) {
      if (!idle.get(i).module().equals(request.earlier())) continue;
      var lease = idle.remove(i);
      var known = lease.places();
      boolean hasMoved = places.keySet().stream()
          .anyMatch(path -> known.containsKey(path) && !known.get(path).equals(places.get(path)));
      if (lease.key().equals(key) && !hasMoved) {
        known.putAll(places);
        return new Lease(lease.module(), key, known, lease.manager(), lease.platform(), lease.messages(), true);
      }
      close(lease);
      break;
    }
    forgetSharedIndexes();
    // A file manager reports bytes that don't fit the encoding to the listener that it was made with.
    var messages = new Messages();
    var manager = compiler.getStandardFileManager(messages, Locale.ROOT, null);
    return new Lease(request.earlier(), key, places, manager, new PlatformListings(manager, request.options()), messages, false);
  }

  synchronized void giveBack(Lease lease, boolean reusable) throws IOException {
    // Its log would not say the same thing twice, and it would not look again for a folder that was away for a moment.
    boolean isSpoilt = lease.messages().mentionsEncoding() || lease.messages().missesPackage();
    if (!reusable || OpenJars.ARE_LOCKED || isSpoilt) {
      close(lease);
      return;
    }
    lease.manager().flush();
    lease.messages().clear();
    idle.add(lease);
    if (idle.size() > KEPT) close(idle.remove(0));
  }

  /** A file manager remembers where the links to each file and folder led, and that a folder was missing. */
  private static Map<String, String> placesOf(Javac.Request request) {
    var paths = new ArrayList<>(Arrays.asList(request.destination(), request.earlier()));
    paths.addAll(request.sources());
    paths.addAll(request.classpath());
    if (request.sourcePath() != null) paths.addAll(request.sourcePath());
    if (request.modulePath() != null) request.modulePath().forEach(module -> paths.addAll(module.paths()));
    var places = new HashMap<String, String>();
    for (var path : paths) {
      try {
        places.put(path, Paths.get(path).toRealPath().toString());
      } catch (IOException missing) {
        places.put(path, "");
      }
    }
    return places;
  }

  /** In JDK 8 all file managers share their indexes of jars, and trust a jar's time, which may be in whole seconds. */
  private static void forgetSharedIndexes() {
    try {
      var cache = Class.forName("com.sun.tools.javac.file.ZipFileIndexCache");
      cache.getMethod("clearCache").invoke(cache.getMethod("getSharedInstance").invoke(null));
    } catch (ReflectiveOperationException laterJdk) {
      // It has no such cache.
    }
  }

  private static void close(Lease lease) {
    try {
      lease.manager().close();
    } catch (IOException jarIsGone) {
      // Closing a jar fails once it has been deleted, which is no concern of the run at hand.
    }
  }
}
