package spelter.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import sbt.internal.inc.Locate;
import sbt.internal.inc.PlainVirtualFileConverter;
import sbt.internal.inc.Stamps;
import sbt.internal.inc.ZincUtil;
import sbt.internal.inc.consistent.ConsistentFileAnalysisStore;
import xsbti.FileConverter;
import xsbti.Logger;
import xsbti.ReporterUtil;
import xsbti.T2;
import xsbti.VirtualFile;
import xsbti.compile.AnalysisContents;
import xsbti.compile.AnalysisStore;
import xsbti.compile.AuxiliaryClassFiles;
import xsbti.compile.CompileAnalysis;
import xsbti.compile.CompileOptions;
import xsbti.compile.CompilerCache;
import xsbti.compile.Compilers;
import xsbti.compile.DefinesClass;
import xsbti.compile.IncOptions;
import xsbti.compile.Inputs;
import xsbti.compile.PerClasspathEntryLookup;
import xsbti.compile.PreviousResult;
import xsbti.compile.Setup;
import xsbti.compile.TastyFiles;
import xsbti.compile.TransactionalManagerType;
import xsbti.compile.analysis.ReadStamps;

/**
 * Zinc with its default rules, and with all that a build server keeps between builds: the compilers, the analysis, and
 * the libraries' stamps and indexes. Like Spelter, it can roll a build back, and saves its analysis before it answers.
 */
final class Zinc implements Peer.Builder, PerClasspathEntryLookup {
  private final Logger quiet = sbt.util.Logger.Null();
  private final FileConverter converter = PlainVirtualFileConverter.converter();
  private final ReadStamps stamps = Stamps.timeWrapBinaryStamps(converter);
  private final Map<String, DefinesClass> libraryIndexes = new ConcurrentHashMap<>();
  private final Path output;
  private final Compilers compilers;
  private final AnalysisStore store;
  private PreviousResult previous = PreviousResult.of(Optional.empty(), Optional.empty());

  Zinc(Subject subject) throws IOException {
    output = Files.createDirectories(Path.of(subject.output()));
    compilers = ZincCompilers.of(subject.scala());
    store = ConsistentFileAnalysisStore.binary(besideOutput("analysis"));
    store.get().ifPresent(saved -> previous = PreviousResult.of(saved.getAnalysis(), saved.getMiniSetup()));
  }

  /** Zinc finds out by itself what has changed. */
  @Override
  public int build(Subject subject, List<Path> only) throws IOException {
    var counter = new SourceCounter();
    var inputs = Inputs.of(compilers, options(subject), setup(counter), previous);
    var result = ZincUtil.defaultIncrementalCompiler().compile(inputs, quiet);
    if (result.hasModified()) {
      store.set(AnalysisContents.create(result.analysis(), result.setup()));
      previous = PreviousResult.of(result.analysis(), result.setup());
    }
    return counter.compiled();
  }

  @Override
  public Optional<CompileAnalysis> analysis(VirtualFile entry) {
    return isOutput(entry) ? previous.analysis() : Optional.empty();
  }

  @Override
  public DefinesClass definesClass(VirtualFile entry) {
    if (isOutput(entry)) return Locate.definesClass(entry);
    return libraryIndexes.computeIfAbsent(entry.id(), id -> Locate.definesClass(entry));
  }

  private CompileOptions options(Subject subject) throws IOException {
    return CompileOptions.of()
        .withSources(converted(subject.sources().stream()))
        .withClasspath(converted(subject.classpath().stream().map(Path::of)))
        .withClassesDirectory(output)
        .withScalacOptions(subject.scalacOptions().toArray(String[]::new))
        .withJavacOptions(subject.javacOptions().toArray(String[]::new))
        .withStamper(stamps)
        .withConverter(converter);
  }

  private Setup setup(SourceCounter counter) {
    var rules = IncOptions.of()
        .withExternalHooks(IncOptions.defaultExternal().withInvalidationProfiler(() -> counter))
        .withAuxiliaryClassFiles(new AuxiliaryClassFiles[] {TastyFiles.instance()})
        .withClassfileManagerType(TransactionalManagerType.of(besideOutput("backup"), quiet));
    var reporter = ReporterUtil.getReporter(quiet, ReporterUtil.getDefaultReporterConfig());
    @SuppressWarnings("unchecked")
    var noExtras = (T2<String, String>[]) new T2<?, ?>[0];
    return Setup.of(this, false, besideOutput("cache").toPath(), CompilerCache.fresh(), rules, reporter, noExtras);
  }

  private boolean isOutput(VirtualFile entry) {
    return converter.toPath(entry).equals(output);
  }

  private File besideOutput(String name) {
    return output.resolveSibling(name).toFile();
  }

  private VirtualFile[] converted(Stream<Path> files) {
    return files.map(converter::toVirtualFile).toArray(VirtualFile[]::new);
  }
}
