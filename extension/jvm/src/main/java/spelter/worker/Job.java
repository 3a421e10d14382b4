package spelter.worker;

import java.util.Map;
import java.util.function.Consumer;

/** A request at work: it can send events, and be asked to stop. */
public final class Job {
  private final Consumer<Object> events;
  private volatile boolean cancelled;

  Job(Consumer<Object> events) {
    this.events = events;
  }

  public boolean isCancelled() {
    return cancelled;
  }

  public void log(String text) {
    events.accept(Map.of("kind", "log", "text", text));
  }

  void downloading(String file) {
    events.accept(Map.of("kind", "downloading", "file", file));
  }

  void cancel() {
    cancelled = true;
  }
}
