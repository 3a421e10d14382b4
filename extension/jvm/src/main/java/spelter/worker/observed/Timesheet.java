package spelter.worker.observed;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.toList;

import java.io.File;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import spelter.agent.Event;
import spelter.agent.Probes;

/**
 * Divides the time of one compiler run among its sources. Each moment goes to one source or to none, and the clock is read
 * only when that changes.
 */
public final class Timesheet implements Probes.Timer, AutoCloseable {
  /** {@code extension/compilers/protocol.ts} describes each field. */
  public record Times(Map<String, SourceTime> sources, Map<String, Double> processors, double ms, double earlierMs) {}

  record SourceTime(double ms, List<Spot> spots) {}

  record Spot(String kind, String name, int line, double ms, int count) {}

  /** The time of one source. */
  public static final class Account {
    private final String file;
    private final List<Stretch> stretches = new ArrayList<>();
    private long nanos;
    private Stretch open;

    private Account(String file) {
      this.file = file;
    }
  }

  /** One expansion or search. Most are too quick to be worth naming, so the name and the line wait. */
  private static final class Stretch {
    Account account;
    Stretch outer;
    String kind;
    Supplier<String> name;
    IntSupplier line;
    long nanos;
  }

  private static final ThreadLocal<Timesheet> CURRENT = new ThreadLocal<>();
  private static final Stretch WITHIN_ANOTHER = new Stretch();
  private static final long SLOW_NANOS = 10_000_000;
  private static final int MAX_SPOTS = 6;

  private final Map<File, Account> accounts = new HashMap<>();
  private final Map<String, Long> processors = new LinkedHashMap<>();
  private final Deque<Stretch> begun = new ArrayDeque<>();
  private final List<Account> earlierFocuses = new ArrayList<>();
  private Function<Object, String> sourceOf = type -> null;
  private final long started = System.nanoTime();
  private long since = started;
  private Account unit;
  private Account focus;
  private int pauses;

  public Timesheet(Collection<String> files) {
    for (var file : files) accounts.put(new File(file), new Account(file));
    CURRENT.set(this);
    Probes.timeWith(this);
  }

  /** Null on a thread that runs no compiler. */
  public static Timesheet current() {
    return CURRENT.get();
  }

  /** Null for a file that is not of this run. */
  public Account accountOf(String file) {
    return file == null ? null : accounts.get(new File(file));
  }

  /** The source that the compiler takes through a phase, or null between two. */
  public void setUnit(String file) {
    charge();
    unit = accountOf(file);
  }

  /** The source of the tree in hand, or null for the unit's. Typing one source completes the definitions of others. */
  public void setFocus(Account account) {
    if ((account == null ? unit : account) != inHand()) charge();
    focus = account;
  }

  /** Says how to find the source of one of javac's classes. */
  public void findSourcesBy(Function<Object, String> finder) {
    sourceOf = finder;
  }

  @Override
  public void turnTo(Event event, Object subject) {
    if (event == Event.READING) {
      pause();
    } else {
      earlierFocuses.add(focus);
      var account = accountOf(sourceOf.apply(subject));
      if (account != null) setFocus(account);
    }
  }

  @Override
  public void turnBack(Event event) {
    if (event == Event.READING) resume();
    else setFocus(earlierFocuses.remove(earlierFocuses.size() - 1));
  }

  /** Loading the compiler's own classes, or those of a library, is no work of the source that happens to come first. */
  public void pause() {
    if (pauses == 0) charge();
    pauses++;
  }

  public void resume() {
    if (pauses == 1) charge();
    pauses--;
  }

  /** Lasts until the matching {@link #end}. Only the outermost counts, but that a macro counts apart from what led to it. */
  public void begin(String kind, Supplier<String> name, IntSupplier line) {
    var account = inHand();
    if (account == null || (account.open != null && (!kind.equals("macro") || account.open.kind.equals("macro")))) {
      begun.push(WITHIN_ANOTHER);
      return;
    }
    charge();
    var stretch = stretchOf(account, kind, name, line);
    stretch.outer = account.open;
    account.open = stretch;
    begun.push(stretch);
  }

  public void end() {
    var stretch = begun.poll();
    if (stretch == null || stretch == WITHIN_ANOTHER) return;
    charge();
    stretch.account.open = stretch.outer;
  }

  /** {@code file} is the source that the processor was at work on, or null. */
  public void addProcessing(String processor, String file, long nanos) {
    processors.merge(processor, nanos, Long::sum);
    var account = accountOf(file);
    if (account == null) return;
    account.nanos += nanos;
    var known = account.stretches.stream().filter(each -> each.name.get().equals(processor)).findFirst();
    known.orElseGet(() -> stretchOf(account, "processor", () -> processor, () -> 0)).nanos += nanos;
  }

  public long elapsedNanos() {
    return System.nanoTime() - started;
  }

  /** {@code earlierNanos} is how long this compiler has run in this JVM before. */
  public Times times(long earlierNanos) {
    setUnit(null);
    var sources = new HashMap<String, SourceTime>();
    for (var account : accounts.values()) sources.put(account.file, new SourceTime(msOf(account.nanos), spotsOf(account)));
    var totals = new LinkedHashMap<String, Double>();
    processors.forEach((name, nanos) -> totals.put(name, msOf(nanos)));
    return new Times(sources, totals, msOf(elapsedNanos()), msOf(earlierNanos));
  }

  @Override
  public void close() {
    Probes.timeWith(null);
    CURRENT.remove();
  }

  private Account inHand() {
    return focus == null ? unit : focus;
  }

  private void charge() {
    long now = System.nanoTime();
    var account = pauses > 0 ? null : inHand();
    if (account != null) account.nanos += now - since;
    if (account != null && account.open != null) account.open.nanos += now - since;
    since = now;
  }

  private static Stretch stretchOf(Account account, String kind, Supplier<String> name, IntSupplier line) {
    var stretch = new Stretch();
    stretch.account = account;
    stretch.kind = kind;
    stretch.name = name;
    stretch.line = line;
    account.stretches.add(stretch);
    return stretch;
  }

  /** The slowest one by one, and then the rest of each kind together. */
  private static List<Spot> spotsOf(Account account) {
    var spots = new ArrayList<Spot>();
    var rest = new LinkedHashMap<String, List<Stretch>>();
    account.stretches.sort(comparingLong(stretch -> -stretch.nanos));
    for (var stretch : account.stretches) {
      if (stretch.nanos >= SLOW_NANOS && spots.size() < MAX_SPOTS) {
        spots.add(new Spot(stretch.kind, nameOf(stretch), stretch.line.getAsInt(), msOf(stretch.nanos), 1));
      } else {
        rest.computeIfAbsent(stretch.kind, kind -> new ArrayList<>()).add(stretch);
      }
    }
    rest.forEach((kind, some) -> {
      long nanos = some.stream().mapToLong(stretch -> stretch.nanos).sum();
      if (nanos >= SLOW_NANOS) spots.add(new Spot(kind, "", 0, msOf(nanos), some.size()));
    });
    return spots.stream().sorted((a, b) -> Double.compare(b.ms(), a.ms())).collect(toList());
  }

  /** The run is over, and a compiler may refuse to be asked about a type of it. That must not fail the build. */
  private static String nameOf(Stretch stretch) {
    try {
      return stretch.name.get();
    } catch (RuntimeException | AssertionError refusal) {
      return "";
    }
  }

  private static double msOf(long nanos) {
    return Math.round(nanos / 1e5) / 10.0;
  }
}
