package spelter.worker.javac;

import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import javax.annotation.processing.Completion;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import spelter.agent.Event;
import spelter.worker.observed.Timesheet;

/** Stands between javac and a processor, to learn which sources are the processor's inputs and what it makes of them. */
final class WatchedProcessor extends Inspector.Code implements Processor {
  /** How a processor behaved in a run. {@code extension/model/compile-time.ts} describes each field. */
  static final class Conduct {
    String name;
    final Set<String> annotations = new TreeSet<>();
    final Set<String> options = new TreeSet<>();
    boolean takesAll;
    boolean listsRoots;
    boolean claims;
    boolean aggregates;
  }

  /** Null until javac has called it. */
  Conduct conduct;

  private final Processor processor;
  private final Processors record;
  private final Inspector inspector;
  private final Set<String> inputs = new HashSet<>();
  /** How it behaved before, while it is not to be called. */
  private Conduct dormant;
  private final Timesheet timesheet = Timesheet.current();
  /** The source that its time goes to, if any. */
  private String timed;
  private long timedSince;

  WatchedProcessor(Processor processor, Conduct dormant, Processors record, Inspector inspector) {
    super(processor.getClass().getName());
    this.processor = processor;
    this.dormant = dormant;
    this.record = record;
    this.inspector = inspector;
  }

  /** Lombok rewrites the trees of each source, and looks beyond one only after it has had javac resolve something there. */
  @Override
  boolean worksBySource() {
    return shared.by.startsWith("lombok.");
  }

  @Override
  public void init(ProcessingEnvironment environment) {
    record.noteStartOf(shared.by);
    timedSince = System.nanoTime();
    inspector.run(this);
    try {
      processor.init(environment);
    } finally {
      turnTo(null);
      inspector.leave();
    }
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    if (dormant != null && annotations.stream().noneMatch(this::wakes)) return dormant.claims;
    dormant = null;
    if (conduct == null) conduct = firstConduct();
    if (!conduct.takesAll || (record.isIsolating(shared.by) && !worksBySource())) {
      for (var annotation : annotations) round.getElementsAnnotatedWith(annotation).forEach(this::takeInput);
    }
    timedSince = System.nanoTime();
    timed = inputs.size() == 1 && !annotations.isEmpty() ? inputs.iterator().next() : null;
    inspector.run(this);
    try {
      boolean claims = processor.process(annotations, round);
      conduct.claims |= claims && !round.processingOver();
      return claims;
    } finally {
      // One that combines its inputs does so after its look at the last of them.
      if (conduct.aggregates && inputs.size() > 1) timed = null;
      turnTo(null);
      inspector.leave();
    }
  }

  @Override
  void hear(Event event, Object self, Object first, Object second, Object last) {
    var origins = last instanceof Element[] given ? given : new Element[0];
    if (event == Event.NEW_FILE) record.expectFileFor(record.isIsolating(shared.by) ? origins : null);
    if (event == Event.MESSAGE) record.noteMessage(String.valueOf(second), source);
    if (conduct == null) return;
    // Whatever it declares, a file that it ties to no source may draw on them all.
    if (event == Event.NEW_FILE && !worksBySource()) conduct.aggregates |= origins.length == 0;
    if (event == Event.ROOTS) conduct.listsRoots = true;
    if (event == Event.BEARERS) takeBearers((RoundEnvironment) self, first);
  }

  /** An isolating processor that lists all classes works on those of which it wants more than the declaration. */
  @Override
  void lookAt(String file, String aspect) {
    if (worksBySource()) return;
    boolean picksRoots = conduct != null && conduct.listsRoots && record.isIsolating(shared.by);
    if (picksRoots && !aspect.equals("header")) takeInput(file);
    if (!inputs.contains(file)) return;
    source = file;
    if (!file.equals(timed)) turnTo(file);
  }

  @Override
  public Set<String> getSupportedOptions() {
    return processor.getSupportedOptions();
  }

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return processor.getSupportedAnnotationTypes();
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return processor.getSupportedSourceVersion();
  }

  @Override
  public Iterable<? extends Completion> getCompletions(
      Element element, AnnotationMirror annotation, ExecutableElement member, String text) {
    return processor.getCompletions(element, annotation, member, text);
  }

  private void turnTo(String file) {
    long now = System.nanoTime();
    timesheet.addProcessing(shared.by, timed, now - timedSince);
    timed = file;
    timedSince = now;
  }

  private Conduct firstConduct() {
    var first = new Conduct();
    first.name = shared.by;
    first.aggregates = !record.isIsolating(shared.by);
    first.options.addAll(processor.getSupportedOptions());
    for (var supported : processor.getSupportedAnnotationTypes()) {
      if (supported.equals("*")) first.takesAll = true;
      else first.annotations.add(supported.substring(supported.indexOf('/') + 1));
    }
    return first;
  }

  private boolean wakes(TypeElement annotation) {
    var name = annotation.getQualifiedName().toString();
    return dormant.annotations.stream()
        .anyMatch(wanted -> wanted.endsWith("*") ? name.startsWith(wanted.replace("*", "")) : name.equals(wanted));
  }

  private void takeBearers(RoundEnvironment round, Object asked) {
    if (asked instanceof TypeElement type) {
      conduct.annotations.add(type.getQualifiedName().toString());
      round.getElementsAnnotatedWith(type).forEach(this::takeInput);
    } else if (asked instanceof Class<?> type && type.isAnnotation()) {
      conduct.annotations.add(type.getCanonicalName());
      round.getElementsAnnotatedWith(type.asSubclass(Annotation.class)).forEach(this::takeInput);
    } else if (asked instanceof Collection<?> several) {
      several.forEach(one -> takeBearers(round, one));
    } else if (asked instanceof Object[] several) {
      for (var one : several) takeBearers(round, one);
    }
  }

  private void takeInput(Element element) {
    takeInput(inspector.fileOf(element));
  }

  private void takeInput(String file) {
    if (!file.isEmpty() && !worksBySource() && inputs.add(file)) record.factsOf(file).seenBy().add(shared.by);
  }
}
