package spelter.worker.scalac;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import spelter.worker.observed.ScalaUses;
import spelter.worker.observed.ScalacRun;
import xsbti.UseScope;
import xsbti.VirtualFile;
import xsbti.VirtualFileRef;
import xsbti.api.ClassLike;
import xsbti.api.DependencyContext;

/** Gathers what a bridge reports, by source. Scala 3's back end may call it from several threads. */
final class Collector extends Callback {
  record Facts(
      String file,
      List<ClassPrinter.PrintedClass> classes,
      List<String> products,
      Set<String> refers,
      List<String> mainClasses) {}

  /** What the bridge says of a source, and what Spelter's plugin does. */
  record Report(Facts bridge, ScalaUses uses) {}

  private final Path destination;
  private final Map<String, Facts> sources = new LinkedHashMap<>();
  /** Edges come by class, and may come before the class's source is known. */
  private final Map<String, Set<String>> refersByClass = new HashMap<>();
  private final Map<String, Set<Facts>> definers = new HashMap<>();

  Collector(Path destination) {
    this.destination = destination;
  }

  synchronized Collection<Report> sources(ScalacRun run) {
    refersByClass.forEach((name, refers) -> definersOf(name).forEach(facts -> facts.refers().addAll(refers)));
    return sources.values().stream().map(facts -> new Report(facts, run.usesOf(facts.file()))).collect(Collectors.toList());
  }

  /** A private nested class may have no API of its own. One that can't be placed at all counts for every source. */
  private Collection<Facts> definersOf(String className) {
    for (var name = className; !name.isEmpty(); name = name.substring(0, Math.max(0, name.lastIndexOf('.')))) {
      var found = definers.get(name.replaceFirst("\\$$", ""));
      if (found != null) return found;
    }
    return sources.values();
  }

  @Override
  public synchronized void startSource(VirtualFile source) {
    factsOf(source);
  }

  @Override
  public synchronized void api(VirtualFileRef source, ClassLike api) {
    factsOf(source).classes().add(ClassPrinter.print(api));
    define(api.name(), source);
  }

  @Override
  public synchronized void generatedNonLocalClass(VirtualFileRef source, Path file, String binaryName, String name) {
    generatedLocalClass(source, file);
    define(name, source);
  }

  @Override
  public synchronized void generatedLocalClass(VirtualFileRef source, Path file) {
    factsOf(source).products().add(productOf(file));
  }

  /** Scala 2 looks here for the local classes that it has written to a jar. */
  @Override
  public Set<String> classesInOutputJar() {
    if (!Files.isRegularFile(destination)) return Collections.emptySet();
    try (var jar = new ZipFile(destination.toFile())) {
      return jar.stream().map(ZipEntry::getName).collect(Collectors.toSet());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public synchronized void mainClass(VirtualFileRef source, String name) {
    factsOf(source).mainClasses().add(name);
  }

  @Override
  public synchronized void classDependency(String on, String from, DependencyContext context) {
    refersByClass.computeIfAbsent(from, name -> new HashSet<>()).add(on);
  }

  @Override
  public synchronized void binaryDependency(
      Path file, String on, String from, VirtualFileRef source, DependencyContext context) {
    classDependency(on, from, context);
    define(from, source);
  }

  /** The plugin reports each name with its owner. */
  @Override
  public void usedName(String from, String name, EnumSet<UseScope> scopes) {}

  /** A class in a jar comes as {@code out.jar!p/A.class}, or as a path of the jar's own file system. */
  private String productOf(Path file) {
    var path = file.toString();
    var prefix = destination.toString();
    return (path.startsWith(prefix) ? path.substring(prefix.length()) : path).replaceFirst("^!?[/\\\\]?", "");
  }

  private void define(String className, VirtualFileRef source) {
    definers
        .computeIfAbsent(className, name -> Collections.newSetFromMap(new IdentityHashMap<>(2)))
        .add(factsOf(source));
  }

  private Facts factsOf(VirtualFileRef source) {
    return sources.computeIfAbsent(source.id(), file -> new Facts(
        file, new ArrayList<>(), new ArrayList<>(), new HashSet<>(), new ArrayList<>()));
  }
}
