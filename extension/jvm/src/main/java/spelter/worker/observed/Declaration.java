package spelter.worker.observed;

/** A class or a member as the compiler has typed it. {@code extension/model/declarations.ts} describes each field. */
public record Declaration(String name, String kind, int line, int hash) {
  /** The hash of one whose type is in error. */
  public static final int BROKEN = 0;
}
