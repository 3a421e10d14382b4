package spelter.worker;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import java.util.Collection;
import java.util.List;
import spelter.worker.observed.Observed;

/**
 * What came of one compiler run. The outcome is {@code succeeded}, {@code failed}, {@code cancelled} or, when the
 * compiler would not take its options, {@code refused}. Facts come only with success.
 */
public record Compilation(
    String outcome, List<Message> messages, Collection<?> sources, boolean syntaxError, Observed observed) {
  public static Compilation succeeded(List<Message> messages, Collection<?> sources) {
    return new Compilation("succeeded", messages, sources, false, null);
  }

  public static Compilation failed(List<Message> messages, boolean syntaxError) {
    return new Compilation("failed", messages, emptyList(), syntaxError, null);
  }

  public static Compilation cancelled() {
    return new Compilation("cancelled", emptyList(), emptyList(), false, null);
  }

  public static Compilation refused(String why) {
    var message = new Message("error", Message.Span.NOWHERE, why, null, null, emptyList(), emptyList());
    return new Compilation("refused", singletonList(message), emptyList(), false, null);
  }

  public Compilation with(Observed seen) {
    return new Compilation(outcome, messages, sources, syntaxError, seen);
  }
}
