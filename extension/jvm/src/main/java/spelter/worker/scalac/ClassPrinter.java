package spelter.worker.scalac;

import java.util.ArrayList;
import java.util.List;
import xsbti.api.ClassDefinition;
import xsbti.api.ClassLike;
import xsbti.api.ClassLikeDef;
import xsbti.api.Def;
import xsbti.api.Definition;
import xsbti.api.FieldLike;
import xsbti.api.IdQualifier;
import xsbti.api.Parameterized;
import xsbti.api.Private;

/** Turns a bridge's API objects into signatures: one for the class, and one for each member that it declares. */
final class ClassPrinter {
  record PrintedClass(
      String name, String kind, boolean topLevel, Signature header, String access,
      String undeprecated, List<String> children, List<Member> members) {}

  /** {@code forCallers} is the canonical signature of a method without the modifiers that only concern subclasses. */
  record Member(String name, String kind, Signature signature, String forCallers, List<String> traits) {}

  /** {@code text} is for people. {@code canonical} is for hashing, and is absent where it is the same. */
  record Signature(String text, String canonical) {
    String exact() {
      return canonical == null ? text : canonical;
    }
  }

  private ClassPrinter() {}

  static PrintedClass print(ClassLike api) {
    var members = new ArrayList<Member>();
    for (ClassDefinition member : api.structure().declared()) {
      var signature = new SignaturePrinter(api.typeParameters()).member(member);
      var modifiers = member.modifiers();
      var forCallers = member instanceof Def && (modifiers.isFinal() || modifiers.isOverride())
          ? new SignaturePrinter(api.typeParameters()).without("final", "override").member(member).exact()
          : null;
      members.add(new Member(SignaturePrinter.nameOf(member), kindOf(member), signature, forCallers, traitsOf(member)));
    }
    var children = new ArrayList<String>();
    if (api.modifiers().isSealed()) {
      for (var child : api.childrenOfSealedClass()) {
        children.add(new SignaturePrinter(api.typeParameters()).of(child).text());
      }
    }
    // Scala 3's own list is in the order that gives a Mirror its ordinals.
    for (var annotation : api.annotations()) {
      if (SignaturePrinter.isInternal(annotation, "Child") && annotation.base() instanceof Parameterized child) {
        children.add(new SignaturePrinter(api.typeParameters()).of(child.typeArguments()[0]).text());
      }
    }
    var header = new SignaturePrinter(api.typeParameters()).header(api);
    var kind = SignaturePrinter.keywordOf(api.definitionType());
    var access = new SignaturePrinter(api.typeParameters()).of(api.access()).text().trim();
    var undeprecated = new SignaturePrinter(api.typeParameters()).without("deprecated").header(api).exact();
    return new PrintedClass(api.name(), kind, api.topLevel(), header, access, undeprecated, children, members);
  }

  private static String kindOf(Definition member) {
    if (member instanceof Def) return "method";
    if (member instanceof FieldLike) return "field";
    return member instanceof ClassLikeDef ? "class" : "type";
  }

  private static List<String> traitsOf(Definition member) {
    var traits = new ArrayList<String>();
    if (member.access() instanceof Private access && !(access.qualifier() instanceof IdQualifier)) traits.add("private");
    if (member.modifiers().isImplicit()) traits.add("implicit");
    if (member.modifiers().isLazy()) traits.add("lazy");
    if (member instanceof ClassLikeDef nested && SignaturePrinter.keywordOf(nested.definitionType()).equals("object")) {
      traits.add("object");
    }
    if (member.modifiers().isMacro()) traits.add("macro");
    if (SignaturePrinter.isInline(member)) traits.add("inline");
    return traits;
  }
}
