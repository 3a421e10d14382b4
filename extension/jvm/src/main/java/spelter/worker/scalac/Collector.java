package spelter.worker.scalac;

import java.io.File;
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
import java.util.Optional;
import java.util.Set;
import xsbti.Action;
import xsbti.AnalysisCallback4;
import xsbti.ClassRef;
import xsbti.DiagnosticCode;
import xsbti.DiagnosticRelatedInformation;
import xsbti.NameKind;
import xsbti.Position;
import xsbti.Problem;
import xsbti.Severity;
import xsbti.T2;
import xsbti.UseScope;
import xsbti.VirtualFile;
import xsbti.VirtualFileRef;
import xsbti.api.ClassLike;
import xsbti.api.DependencyContext;
import xsbti.compile.analysis.ReadSourceInfos;
import xsbti.compile.analysis.SourceInfo;

/** Gathers what a bridge reports, by source. Scala 3's back end may call it from several threads. */
final class Collector implements AnalysisCallback4 {
  record Facts(
      String file,
      List<ClassPrinter.PrintedClass> classes,
      List<String> products,
      Set<String> refers,
      Set<String> inherits,
      Set<String> names,
      List<String> mainClasses) {}

  private record Uses(Set<String> refers, Set<String> inherits, Set<String> names) {}

  private final Path destination;
  private final Map<String, Facts> sources = new LinkedHashMap<>();
  /** Uses come by class, and may come before the class's source is known. */
  private final Map<String, Uses> usesByClass = new HashMap<>();
  private final Map<String, Set<Facts>> definers = new HashMap<>();

  Collector(Path destination) {
    this.destination = destination;
  }

  synchronized Collection<Facts> sources() {
    usesByClass.forEach((name, uses) -> {
      for (var facts : definersOf(name)) {
        facts.refers().addAll(uses.refers());
        facts.inherits().addAll(uses.inherits());
        facts.names().addAll(uses.names());
      }
    });
    return sources.values();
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
    factsOf(source).products().add(destination.relativize(file).toString());
  }

  @Override
  public synchronized void mainClass(VirtualFileRef source, String name) {
    factsOf(source).mainClasses().add(name);
  }

  @Override
  public synchronized void classDependency(String on, String from, DependencyContext context) {
    var uses = usesOf(from);
    uses.refers().add(on);
    if (context == DependencyContext.DependencyByInheritance
        || context == DependencyContext.LocalDependencyByInheritance) {
      uses.inherits().add(on);
    }
  }

  @Override
  public void classDependency(ClassRef on, ClassRef from, DependencyContext context) {
    classDependency(on.name(), from.name(), context);
  }

  @Override
  public synchronized void binaryDependency(
      Path file, String on, String from, VirtualFileRef source, DependencyContext context) {
    classDependency(on, from, context);
    define(from, source);
  }

  @Override
  public void binaryDependency(Path file, String on, ClassRef from, VirtualFileRef source, DependencyContext context) {
    binaryDependency(file, on, from.name(), source, context);
  }

  @Override
  public synchronized void usedName(String from, String name, EnumSet<UseScope> scopes) {
    usesOf(from).names().add(name);
  }

  @Override
  public void usedName(String from, String name, EnumSet<NameKind> kinds, EnumSet<UseScope> scopes) {
    usedName(from, name, scopes);
  }

  /** The reporter has had every problem already. */
  @Override
  public void problem(String category, Position position, String text, Severity severity, boolean reported) {}

  @Override
  public void problem2(
      String category,
      Position position,
      String text,
      Severity severity,
      boolean reported,
      Optional<String> rendered,
      Optional<DiagnosticCode> code,
      List<DiagnosticRelatedInformation> related,
      List<Action> actions) {}

  private void define(String className, VirtualFileRef source) {
    definers
        .computeIfAbsent(className, name -> Collections.newSetFromMap(new IdentityHashMap<>(2)))
        .add(factsOf(source));
  }

  private Facts factsOf(VirtualFileRef source) {
    return sources.computeIfAbsent(source.id(), file -> new Facts(
        file, new ArrayList<>(), new ArrayList<>(), new HashSet<>(), new HashSet<>(), new HashSet<>(), new ArrayList<>()));
  }

  private Uses usesOf(String className) {
    return usesByClass.computeIfAbsent(className, name -> new Uses(new HashSet<>(), new HashSet<>(), new HashSet<>()));
  }

  @Override
  public boolean enabled() {
    return true;
  }

  @Override
  public void dependencyPhaseCompleted() {}

  @Override
  public void apiPhaseCompleted() {}

  @Override
  public Set<String> classesInOutputJar() {
    return Set.of();
  }

  @Override
  public boolean isPickleJava() {
    return false;
  }

  @Override
  public Optional<T2<Path, Path>> getPickleJarPair() {
    return Optional.empty();
  }

  @Override
  public VirtualFile toVirtualFile(Path path) {
    return new SourceFile(path.toString());
  }

  @Override
  public ReadSourceInfos getSourceInfos() {
    return new NoEarlierRuns();
  }

  // Old bridges speak in files.

  @Override
  @Deprecated
  public void startSource(File source) {
    startSource(toVirtualFile(source.toPath()));
  }

  @Override
  @Deprecated
  public void binaryDependency(File file, String on, String from, File source, DependencyContext context) {
    binaryDependency(file.toPath(), on, from, toVirtualFile(source.toPath()), context);
  }

  @Override
  @Deprecated
  public void generatedNonLocalClass(File source, File file, String binaryName, String name) {
    generatedNonLocalClass(toVirtualFile(source.toPath()), file.toPath(), binaryName, name);
  }

  @Override
  @Deprecated
  public void generatedLocalClass(File source, File file) {
    generatedLocalClass(toVirtualFile(source.toPath()), file.toPath());
  }

  @Override
  @Deprecated
  public void api(File source, ClassLike api) {
    api(toVirtualFile(source.toPath()), api);
  }

  @Override
  @Deprecated
  public void mainClass(File source, String name) {
    mainClass(toVirtualFile(source.toPath()), name);
  }

  /** The worker keeps nothing from one run to the next. */
  private static final class NoEarlierRuns implements ReadSourceInfos, SourceInfo {
    @Override
    public SourceInfo get(VirtualFileRef source) {
      return this;
    }

    @Override
    public Map<VirtualFileRef, SourceInfo> getAllSourceInfos() {
      return Map.of();
    }

    @Override
    public Problem[] getReportedProblems() {
      return new Problem[0];
    }

    @Override
    public Problem[] getUnreportedProblems() {
      return new Problem[0];
    }

    @Override
    public String[] getMainClasses() {
      return new String[0];
    }
  }
}
