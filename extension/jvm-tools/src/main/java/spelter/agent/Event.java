package spelter.agent;

/** What a probe in a compiler tells of. {@link ProbeTable} says which methods raise each. */
public enum Event {
  /** A tree is given its type. */
  TYPING(Kind.SPAN),
  /** A name is looked up among the members of a class or a package. */
  LOOKUP(Kind.CALL),
  /** The children of a sealed class are listed. */
  CHILDREN(Kind.CALL),
  /** The implicit scope of a type is searched. */
  IMPLICIT_SCOPE(Kind.CALL),
  /** Implicits are tried. */
  CANDIDATES(Kind.CALL),
  /** An implicit is sought. It is only timed. */
  SEARCH(Kind.SPAN),
  INLINING(Kind.SPAN),
  MACRO(Kind.SPAN),
  /** Scala 3 follows the initialisation of a class through the code of others. */
  CHECKING(Kind.SPAN),
  /** javac's listeners, which plugins are, hear of a task. */
  TASK_LISTENER(Kind.SPAN),
  /** javac reads a class file, which it would not if the class came as source. */
  LOADING(Kind.SPAN),
  /** A processor asks for the elements that bear an annotation. */
  BEARERS(Kind.SPAN),
  /** A processor asks for all the classes of a round. */
  ROOTS(Kind.WATCHED),
  /** A processor makes a file. */
  NEW_FILE(Kind.SPAN),
  /** A processor prints a message. */
  MESSAGE(Kind.WATCHED),
  /** A class or a package is asked for by its name. */
  NAMED(Kind.WATCHED),
  /** A symbol's flags, parents or type are read. */
  SYMBOL(Kind.WATCHED),
  MEMBERS(Kind.WATCHED),
  /** The members are listed in their order. */
  MEMBER_LIST(Kind.WATCHED),
  ANNOTATIONS(Kind.WATCHED),
  PARAMETERS(Kind.WATCHED),
  /** A definition's tree, position or doc comment is read. */
  TEXT(Kind.WATCHED),
  /** scalac reads a definition from a class file or from TASTy. */
  READING(Kind.TIMED),
  /** javac checks a class, which it does for a superclass on meeting its first subclass. */
  ATTRIBUTING(Kind.TIMED);

  private enum Kind {
    CALL,
    /** The end of the call is told too. */
    SPAN,
    /** The method is so busy that its calls are told only while user code runs. */
    WATCHED,
    /** A span that only the {@link Probes.Timer} hears. */
    TIMED
  }

  private final Kind kind;

  Event(Kind kind) {
    this.kind = kind;
  }

  public boolean isSpan() {
    return kind == Kind.SPAN || kind == Kind.TIMED;
  }

  boolean isTimed() {
    return kind == Kind.TIMED;
  }

  public boolean isWatched() {
    return kind == Kind.WATCHED;
  }
}
