package spelter.worker.scalac;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import spelter.worker.Crash;
import spelter.worker.Job;
import spelter.worker.Message;
import spelter.worker.observed.ScalacRun;
import spelter.worker.observed.Timesheet;
import xsbti.CompileFailed;
import xsbti.DiagnosticCode;
import xsbti.Logger;
import xsbti.Position;
import xsbti.Problem;
import xsbti.Reporter;
import xsbti.Severity;
import xsbti.compile.CompileProgress;

/** Hears all that scalac says during one run: problems, log lines and progress. */
final class Listener implements Reporter, Logger, CompileProgress {
  private static final Pattern INLINED = Pattern.compile("code that was inlined from (.+):(\\d{1,9})");

  private final Job job;
  private final ScalacRun run;
  private final Timesheet timesheet = Timesheet.current();
  private final List<Problem> problems = new ArrayList<>();
  private final List<String> complaints = new ArrayList<>();
  private String phase = "";
  private boolean failedInParser;
  private boolean hasErrors;

  Listener(Job job, ScalacRun run) {
    this.job = job;
    this.run = run;
  }

  synchronized List<Message> messages() {
    return problems.stream().map(Listener::messageOf).collect(toList());
  }

  synchronized boolean failedInParser() {
    return failedInParser;
  }

  /** Scala 2 tells only the logger about an option that it doesn't know. */
  synchronized String complaints(CompileFailed failure) {
    return complaints.isEmpty() ? failure.toString() : String.join("\n", complaints);
  }

  @Override
  public synchronized void log(Problem problem) {
    if (problem.severity() == Severity.Error && phase.equals("parser") && problem.position().line().isPresent()) {
      failedInParser = true;
    }
    hasErrors |= problem.severity() == Severity.Error;
    problems.add(problem);
  }

  @Override
  public synchronized boolean hasErrors() {
    return hasErrors;
  }

  @Override
  public synchronized boolean hasWarnings() {
    return problems.stream().anyMatch(problem -> problem.severity() == Severity.Warn);
  }

  @Override
  public synchronized Problem[] problems() {
    return problems.toArray(new Problem[0]);
  }

  @Override
  public void reset() {}

  @Override
  public void printSummary() {}

  @Override
  public void comment(Position position, String text) {}

  @Override
  public synchronized void startUnit(String phase, String unit) {
    this.phase = phase;
    timesheet.setUnit(unit);
  }

  @Override
  public boolean advance(int current, int total, String previousPhase, String nextPhase) {
    timesheet.setUnit(null);
    if (hasErrors()) run.noteFailing();
    return !job.isCancelled();
  }

  @Override
  public synchronized void error(Supplier<String> text) {
    complaints.add(text.get());
  }

  @Override
  public void warn(Supplier<String> text) {
    job.log(text.get());
  }

  @Override
  public void info(Supplier<String> text) {
    job.log(text.get());
  }

  @Override
  public void debug(Supplier<String> text) {}

  @Override
  public void trace(Supplier<Throwable> failure) {
    job.log(Crash.of(failure.get()).trace());
  }

  private static Message messageOf(Problem problem) {
    var severity = switch (problem.severity()) {
      case Error -> "error";
      case Warn -> "warning";
      case Info -> "info";
    };
    var related = Stream.concat(
            problem.diagnosticRelatedInformation().stream()
                .map(place -> new Message.Related(spanOf(place.position()), place.message())),
            inlinedFrom(problem))
        .collect(toList());
    var fixes = problem.actions().stream()
        .map(action -> new Message.Fix(
            action.title(),
            action.edit().changes().stream()
                .map(edit -> new Message.Edit(spanOf(edit.position()), edit.newText()))
                .collect(toList())))
        .collect(toList());
    var code = problem.diagnosticCode();
    return new Message(
        severity,
        spanOf(problem.position()),
        problem.message(),
        code.map(DiagnosticCode::code).orElse(null),
        code.flatMap(DiagnosticCode::explanation).orElse(null),
        related,
        fixes);
  }

  /** Scala 3 tells where inlined code came from only in the rendered text, and only by the file's name. */
  private static Stream<Message.Related> inlinedFrom(Problem problem) {
    var spans = new LinkedHashSet<Message.Span>();
    for (var found = INLINED.matcher(problem.rendered().orElse("")); found.find(); ) {
      spans.add(new Message.Span(found.group(1), Integer.parseInt(found.group(2)), -1, -1));
    }
    return spans.stream().map(span -> new Message.Related(span, "The code was inlined from here."));
  }

  private static Message.Span spanOf(Position position) {
    int start = position.startOffset().orElse(position.offset().orElse(-1));
    return new Message.Span(
        position.sourcePath().orElse(""), position.line().orElse(0), start, position.endOffset().orElse(start));
  }
}
