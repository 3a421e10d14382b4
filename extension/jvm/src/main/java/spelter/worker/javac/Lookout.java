package spelter.worker.javac;

import java.util.Collections;
import java.util.Set;
import java.util.function.BiConsumer;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;

/**
 * Goes before the real processors, and claims nothing. It stands in for those that only sources outside this run would
 * wake, whose options javac would otherwise call unknown. And it knows who bears the annotations of the present round.
 */
final class Lookout extends AbstractProcessor {
  private final Set<String> options;
  private Set<? extends TypeElement> annotations = Collections.emptySet();
  private RoundEnvironment round;
  private int rounds;

  Lookout(Set<String> options) {
    this.options = options;
  }

  /** Tells each bearer of the annotations that javac lists, such as {@code /p.A,m/q.B}, with the round and the name. */
  void eachBearer(String listed, BiConsumer<Element, String> tell) {
    for (var name : listed.split(",")) {
      for (var annotation : annotations) {
        if (!annotation.getQualifiedName().contentEquals(name.substring(name.indexOf('/') + 1))) continue;
        for (var bearer : round.getElementsAnnotatedWith(annotation)) tell.accept(bearer, rounds + " " + name);
      }
    }
  }

  @Override
  public boolean process(Set<? extends TypeElement> present, RoundEnvironment next) {
    annotations = present;
    round = next;
    rounds++;
    return false;
  }

  @Override
  public Set<String> getSupportedOptions() {
    return options;
  }

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Collections.singleton("*");
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latest();
  }
}
