package spelter.worker.javac;

import com.sun.source.util.Trees;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.Completion;
import javax.annotation.processing.Filer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.tools.FileObject;

/** Stands between javac and a processor, to learn which sources the processor looks at and what it makes of them. */
final class WatchedProcessor implements Processor {
  private interface Watcher {
    /** Sees a call that has returned, and gives the caller its result. */
    Object saw(String method, Object[] arguments, Object result);
  }

  private final Processor processor;
  private final boolean isolating;
  private final Processors record;
  private final Messages messages;
  private Trees trees;

  WatchedProcessor(Processor processor, boolean isolating, Processors record, Messages messages) {
    this.processor = processor;
    this.isolating = isolating;
    this.record = record;
    this.messages = messages;
  }

  /**
   * Origins matter only for an isolating processor. The others get javac's own environment, which some of them cast,
   * and so does Lombok, which changes trees and makes no files.
   */
  @Override
  public void init(ProcessingEnvironment environment) {
    messages.noteStartOf(name());
    trees = Trees.instance(environment);
    if (!isolating || name().startsWith("lombok.")) {
      processor.init(environment);
    } else {
      var filer = watch(Filer.class, environment.getFiler(), this::sawFile);
      processor.init(watch(ProcessingEnvironment.class, environment,
          (method, arguments, result) -> method.equals("getFiler") ? filer : result));
    }
    if (isolating) return;
    for (var annotation : processor.getSupportedAnnotationTypes()) {
      if (!annotation.equals("*")) record.watch(annotation.substring(annotation.indexOf('/') + 1));
    }
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    if (!processor.getSupportedAnnotationTypes().contains("*") || isolating) {
      for (var annotation : annotations) {
        if (!annotation.getQualifiedName().toString().startsWith("java.")) {
          round.getElementsAnnotatedWith(annotation).forEach(this::sawElement);
        }
      }
    }
    if (name().startsWith("lombok.")) return processor.process(annotations, round);
    return processor.process(annotations, watch(RoundEnvironment.class, round, this::sawQuery));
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

  private Object sawQuery(String method, Object[] arguments, Object result) {
    if (result instanceof Set<?> elements) elements.forEach(element -> sawElement((Element) element));
    if (isolating) return result;
    if (method.equals("getRootElements")) record.watch("*");
    if (method.startsWith("getElementsAnnotatedWith")) watchAnnotations(arguments[0]);
    return result;
  }

  private void watchAnnotations(Object asked) {
    if (asked instanceof TypeElement type) record.watch(type.getQualifiedName().toString());
    if (asked instanceof Class<?> type) record.watch(type.getName());
    if (asked instanceof Collection<?> several) several.forEach(this::watchAnnotations);
    if (asked instanceof Object[] several) {
      for (var one : several) watchAnnotations(one);
    }
  }

  private Object sawFile(String method, Object[] arguments, Object result) {
    if (method.startsWith("create") && arguments[arguments.length - 1] instanceof Element[] origins) {
      for (var origin : origins) {
        factsOf(origin).ifPresent(facts -> facts.generated().add(Messages.pathOf((FileObject) result)));
      }
    }
    return result;
  }

  private void sawElement(Element element) {
    factsOf(element).ifPresent(facts -> facts.seenBy().add(name()));
  }

  private Optional<Processors.Facts> factsOf(Element element) {
    return Optional.ofNullable(element)
        .map(trees::getPath)
        .map(path -> record.factsOf(Messages.pathOf(path.getCompilationUnit().getSourceFile())));
  }

  private String name() {
    return processor.getClass().getName();
  }

  private static <T> T watch(Class<T> type, T delegate, Watcher watcher) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
      try {
        return watcher.saw(method.getName(), arguments, method.invoke(delegate, arguments));
      } catch (InvocationTargetException failure) {
        throw failure.getCause();
      }
    }));
  }
}
