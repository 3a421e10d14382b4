package spelter.bench;

import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The module to build, with every jar resolved. Zinc needs a Scala compiler even where there is only Java. */
record Subject(
    String sourceFolder,
    String output,
    List<String> libraries,
    List<String> scalacOptions,
    List<String> javacOptions,
    Scala scala) {

  record Scala(String version, String bridge, List<String> compiler, List<String> library) {}

  Subject withLibraries(List<String> others) {
    return new Subject(sourceFolder, output, others, scalacOptions, javacOptions, scala);
  }

  List<Path> sources() throws IOException {
    try (var files = Files.walk(Path.of(sourceFolder))) {
      return files.filter(file -> isJava(file) || file.toString().endsWith(".scala")).sorted().toList();
    }
  }

  List<String> classpath() {
    return Stream.concat(Stream.of(output), libraries.stream()).toList();
  }

  static boolean isJava(Path source) {
    return source.toString().endsWith(".java");
  }

  static URL[] locationsOf(List<String> jars) throws MalformedURLException {
    var locations = new ArrayList<URL>();
    for (var jar : jars) locations.add(Path.of(jar).toUri().toURL());
    return locations.toArray(URL[]::new);
  }
}
