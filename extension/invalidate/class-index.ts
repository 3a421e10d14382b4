import type { MethodCode } from '../classfile/method-code';
import type { ClassApi, Origin } from '../model/api';
import type { Source } from '../model/source';

/**
 * The classes of a module and of those upstream, as the rules on compile-time code see them. The engine does the I/O.
 */
export interface ClassIndex {
  definitionOf(className: string): { api: ClassApi; source: Source; origin: Origin } | undefined;
  /** The code of a class, by internal name. */
  codeOf(binaryName: string): ClassCode | undefined;
  /** The id of the library that defines a class. */
  libraryOf(className: string): string | undefined;
  /** The id of the library at a path of the classpath. */
  libraryAt(file: string): string | undefined;
}

export interface ClassCode {
  parents: string[];
  methods: MethodCode[];
}
