package spelter.worker;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonList;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import spelter.worker.observed.Declaration;
import spelter.worker.observed.Observed;
import spelter.worker.observed.Timesheet;

/**
 * What came of one compiler run. The outcome is {@code succeeded}, {@code failed}, {@code cancelled} or, when the
 * compiler would not take its options, {@code refused}. The facts of its sources come only with success.
 */
public record Compilation(
    String outcome,
    List<Message> messages,
    Collection<?> sources,
    boolean syntaxError,
    Map<String, List<Declaration>> declarations,
    Observed observed,
    Timesheet.Times times) {
  public static Compilation succeeded(
      List<Message> messages, Collection<?> sources, Map<String, List<Declaration>> declarations) {
    return new Compilation("succeeded", messages, sources, false, declarations, null, null);
  }

  public static Compilation failed(List<Message> messages, boolean syntaxError, Map<String, List<Declaration>> declarations) {
    return new Compilation("failed", messages, emptyList(), syntaxError, declarations, null, null);
  }

  public static Compilation cancelled() {
    return new Compilation("cancelled", emptyList(), emptyList(), false, emptyMap(), null, null);
  }

  public static Compilation refused(String why) {
    var message = new Message("error", Message.Span.NOWHERE, why, null, null, emptyList(), emptyList());
    return new Compilation("refused", singletonList(message), emptyList(), false, emptyMap(), null, null);
  }

  public Compilation with(Observed seen) {
    return new Compilation(outcome, messages, sources, syntaxError, declarations, seen, times);
  }

  public Compilation with(Timesheet.Times taken) {
    return new Compilation(outcome, messages, sources, syntaxError, declarations, observed, taken);
  }
}
