export const CONFIG_FILE = 'spelter.json';

/** Far above any real project, so that a wrong file is refused at once. */
export const LIMITS = { bytes: 16 << 20, nesting: 16, modules: 5000, nameLength: 120 };

export const SCALA_VERSION = /^(2\.1[23]|3\.\d+)\.\d+(-[\w.-]+)?$/;

/** A module's name becomes a folder's, on any system. */
export const UNFIT_FOR_NAME = /^[.\s-]|[\p{Cc}/\\:*?"<>|]|[.\s]$/gu;

/** In the order of preference, where a folder holds the files of several. */
export const BUILD_TOOLS = ['sbt', 'maven', 'gradle', 'bsp', 'bloop'] as const;
export type BuildTool = (typeof BUILD_TOOLS)[number];
