package spelter.worker.observed;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import spelter.agent.Session;

/** What user code did during one run of a compiler, whether or not that succeeded. */
public record Observed(List<Observation> observations, Set<String> loadedFrom, Collection<?> processors) {
  public static Observed of(Session session, List<Observation> observations, Collection<?> processors) {
    for (var observation : observations) observation.finish(session);
    return new Observed(observations, session.loadedFrom, processors);
  }
}
