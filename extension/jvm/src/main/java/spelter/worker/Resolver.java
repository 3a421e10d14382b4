package spelter.worker;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import coursierapi.Cache;
import coursierapi.Dependency;
import coursierapi.Fetch;
import coursierapi.ScalaVersion;
import coursierapi.SimpleLogger;
import coursierapi.error.CoursierError;
import java.io.File;
import java.net.Authenticator;
import java.util.List;

/** Turns coordinates into jars, with coursier's default repositories, mirrors and cache. */
final class Resolver {
  record Request(List<String> dependencies, String scala, boolean transitive, List<ProxyLogins.Login> logins) {}

  /** Holds either the jars or the reason why there are none. */
  record Result(List<String> jars, String problem) {}

  private Resolver() {}

  static Result resolve(Request request, Job job) {
    var progress = new SimpleLogger() {
      @Override
      public void starting(String url) {
        if (url.endsWith(".jar") || url.endsWith(".pom")) job.downloading(url.substring(url.lastIndexOf('/') + 1));
      }
    };
    try {
      var fetch = Fetch.create().withCache(Cache.create().withLogger(progress));
      if (!request.logins().isEmpty()) Authenticator.setDefault(new ProxyLogins(request.logins()));
      var scala = ScalaVersion.of(request.scala());
      for (var coordinates : request.dependencies()) {
        var dependency = Dependency.parse(coordinates, scala);
        fetch.addDependencies(request.transitive() ? dependency : dependency.withTransitive(false));
      }
      return new Result(fetch.fetch().stream().map(File::getAbsolutePath).collect(toList()), null);
    } catch (CoursierError | IllegalArgumentException failure) {
      return new Result(emptyList(), String.valueOf(failure.getMessage()));
    }
  }
}
