package spelter.worker.scalac;

import java.io.File;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

/** The part of a bridge's callback that gathers nothing: fixed answers, and other forms of the same calls. */
abstract class Callback implements AnalysisCallback4 {
  @Override
  public void classDependency(ClassRef on, ClassRef from, DependencyContext context) {
    classDependency(on.name(), from.name(), context);
  }

  @Override
  public void binaryDependency(Path file, String on, ClassRef from, VirtualFileRef source, DependencyContext context) {
    binaryDependency(file, on, from.name(), source, context);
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

  @Override
  public boolean enabled() {
    return true;
  }

  @Override
  public void dependencyPhaseCompleted() {}

  @Override
  public void apiPhaseCompleted() {}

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
      return Collections.emptyMap();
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
