package spelter.bench;

import xsbti.VirtualFileRef;
import xsbti.compile.APIChange;
import xsbti.compile.InitialChanges;
import xsbti.compile.RunProfiler;

/** Adds up the sources of each of Zinc's cycles in one build. */
final class SourceCounter implements RunProfiler {
  private int compiled;

  int compiled() {
    return compiled;
  }

  @Override
  public void registerCycle(
      String[] invalidatedClasses,
      String[] invalidatedPackageObjects,
      VirtualFileRef[] initialSources,
      VirtualFileRef[] invalidatedSources,
      String[] recompiledClasses,
      APIChange[] changes,
      String[] nextInvalidations,
      boolean continues) {
    compiled += invalidatedSources.length;
  }

  @Override
  public void registerInitial(InitialChanges changes) {}

  @Override
  public void registerEvent(String kind, String[] inputs, String[] outputs, String reason) {}

  @Override
  public void registerRun() {}

  @Override
  public void timeCompilation(long startNanos, long durationNanos) {}
}
