package spelter.worker.observed;

import java.util.Map;
import java.util.Set;
import spelter.agent.Session;

/** What a request says of the user code that may run: where the project's own classes lie, and the build's variables. */
public record Surroundings(Set<String> projectCode, Map<String, String> environment) {
  public Session open() {
    return new Session(projectCode, environment);
  }
}
