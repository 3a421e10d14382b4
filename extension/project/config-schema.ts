import * as z from 'zod';
import { STRATEGIES } from '../model/project';
import { BUILD_TOOLS, CONFIG_FILE, SCALA_VERSION } from './config-file';

const scalaVersion = z
  .string()
  .regex(SCALA_VERSION, 'is not a full version of Scala 2.12, 2.13 or 3. Write one such as "2.13.18" or "3.3.7"');
const coordinates = z
  .string()
  .regex(
    /^[^:\s]+:{1,3}[^:\s]+:{1,2}[^:\s].*$/,
    'does not name a library. Write "group:name:version", or "group::name:version" for a Scala library',
  )
  .regex(
    /^(?![^:]+:+[^:]+:+[^:,]+:[^:,]*:)/,
    'has too many parts. Write "group:name:version", or "group:name:version:classifier"',
  );
const location = z
  .string()
  .regex(/^[^\0]+$/, 'is not a path. Write one relative to spelter.json, such as "src"')
  // In "src\test", JSON reads a tab.
  .regex(/^[^\b\f\n\r\t]*$/, 'holds a control character, as a lone backslash gives. Write paths with forward slashes');
const option = z.string().regex(/^[^\0]*$/, 'holds a NUL, which no compiler takes. Remove it');
const manifest = z
  .record(z.string(), z.string().regex(/^[^\0\r\n]*$/, 'has a line break or a NUL, which a manifest does not allow'))
  .refine(
    (attributes) => Object.keys(attributes).every((name) => /^[A-Za-z\d][\w-]{0,69}$/.test(name)),
    'has a name that a manifest does not allow. Use letters, digits, "-" and "_", as in "Main-Class"',
  );
const list = <T extends z.ZodType>(item: T, description: string) => z.array(item).optional().describe(description);

export const testSchema = z.strictObject({
  jvmOptions: list(option, 'Options for the JVM of each suite, such as "-Dmode=strict".'),
  environment: z.object({}).catchall(option).optional().describe('Variables for the JVM of each suite.'),
  workingFolder: location.optional().describe('Where suites run. By default, the folder of spelter.json.'),
  includes: list(z.string(), 'Patterns for the classes that JUnit and TestNG get, such as "**/*Test".'),
  excludes: list(z.string(), 'Patterns for the classes that JUnit and TestNG do not get.'),
});

export const moduleSchema = z.strictObject({
  sources: z.array(location).describe('Folders of .scala and .java files, or single files.'),
  resources: list(location, 'Folders whose files are copied to the output.'),
  dependsOn: list(z.string(), 'Modules that this one uses. Their own modules and libraries come along.'),
  dependencies: list(coordinates, 'Libraries: "group:name:version", or "group::name:version" for a Scala library.'),
  classpath: list(location, 'Jars and class folders.'),
  runtimeClasspath: list(location, 'Jars and class folders that only "run" and "console" need.'),
  runtimeModules: list(z.string(), 'Modules that only "run" and "console" need.'),
  transitive: z
    .boolean()
    .optional()
    .describe('If false, only the listed modules and libraries are used, and none that they depend on.'),
  scala: scalaVersion.nullable().optional().describe("This module's Scala version, or null for Java only."),
  scalacOptions: list(option, 'Options for scalac, one word each.'),
  javacOptions: list(option, 'Options for javac, one word each.'),
  compilerPlugins: list(coordinates, 'scalac plugins. "group:::name:version" adds the full Scala version to the name.'),
  output: location.optional().describe('A folder, or a file ending in .jar. By default a folder under .spelter/.'),
  manifest: manifest.optional().describe('Attributes for META-INF/MANIFEST.MF, such as "Main-Class".'),
  javaHome: location.optional().describe('The JDK, 8 or later, that compiles and runs this module.'),
  test: z
    .union([z.boolean(), testSchema])
    .optional()
    .describe('true for a module of tests, or the settings that they run with.'),
});

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  scala: scalaVersion.optional().describe('The Scala version of every module. Omit it for Java only.'),
  javaHome: location.optional().describe('The JDK, 8 or later, that compiles and runs every module.'),
  modules: z
    .record(z.string(), moduleSchema)
    .optional()
    .describe('What to build, by name. Without it, modules come from the build tool or from the folders.'),
  import: z.enum(BUILD_TOOLS).optional().describe('The build tool to take the modules from.'),
  strategy: z.enum(STRATEGIES).optional().describe('The rules that decide what to compile. By default "precise".'),
  transitiveStep: z
    .int()
    .min(0)
    .optional()
    .describe('After this many waves, a wave takes in everything that depends on it.'),
  recompileAllFraction: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("A wave of more than this share of a module's sources takes in the whole module."),
  recompileOnMacroDef: z
    .boolean()
    .optional()
    .describe('Whether any edit to a source that defines a macro compiles all that refer to it.'),
});

export type Config = z.infer<typeof configSchema>;
export type ModuleConfig = z.infer<typeof moduleSchema>;

/** For editors. The last two keys tell VS Code that this JSON is the lenient kind. */
export function jsonSchema(): object {
  const schema = z.toJSONSchema(configSchema, { target: 'draft-7' });
  return { title: CONFIG_FILE, ...schema, allowComments: true, allowTrailingCommas: true };
}
