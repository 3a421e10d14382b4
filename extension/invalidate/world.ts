import type { MethodCode } from '../classfile/method-code';
import type { ClassApi } from '../model/api';

/** All that a module is compiled against, as the rules on compile-time code need to see it. The engine does the I/O. */
export interface World {
  /** A class of the module, of a module upstream, or of a library. */
  classNamed(className: string): ClassApi | undefined;
  /** The same, but never of a library. */
  projectClassNamed(className: string): ClassApi | undefined;
  /** Those that a simple or a qualified name could mean, or that hold a member of a package with that name. */
  projectClassesKnownAs(name: string): ClassApi[];
  /** The internal names of the class files of a class of the project, and of its companion. */
  binariesOf(className: string): string[];
  /** The code of a class of the project, by internal name. */
  codeOf(binaryName: string): ClassCode | undefined;
  /** The classes whose members the source of a class calls, as opposed to those that it only names. */
  linkedBy(className: string): ReadonlySet<string>;
  /** A digest of every library. */
  readonly libraries: string;
}

export interface ClassCode {
  parents: string[];
  methods: MethodCode[];
}
