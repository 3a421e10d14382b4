// The worker's jars carry no licence files, so this repeats what their projects state. Each licence's text is beside it.

const APACHE = 'Apache-2.0';
const ofApache = (project, more = '') => ({
  project,
  licence: APACHE,
  notice: `Copyright The Apache Software Foundation. This product includes software developed at The Apache Software Foundation.${more}`,
});
const ASM = {
  project: 'ASM',
  licence: 'BSD-3-Clause',
  notice: 'Copyright (c) 2000-2011 INRIA, France Telecom. All rights reserved.',
};
const SLF4J = { project: 'SLF4J', licence: 'MIT', notice: 'Copyright (c) 2004-2022 QOS.ch Sarl (Switzerland).' };

/** As the packages under `coursierapi/shaded` show. */
const INSIDE_COURSIER = [
  {
    project: 'The Scala library, scala-xml and scala-collection-compat',
    licence: APACHE,
    notice:
      'Copyright (c) 2002-2025 EPFL. Copyright (c) 2011-2025 Lightbend, Inc. dba Akka. ' +
      'Scala includes software developed at LAMP/EPFL and Akka.',
  },
  { project: "coursier's versions and jni-utils", licence: APACHE },
  { project: "coursier's dependency", licence: 'BSD-3-Clause', notice: 'By Alex Archambault.' },
  { project: "Scala CLI's config", licence: APACHE },
  ofApache('Apache Commons Codec, Compress, IO and Lang'),
  ofApache('Apache Tika', ' It includes software by Ian F. Darwin, Christos Zoulas and others.'),
  {
    project: 'Plexus Archiver, IO and Utils',
    licence: APACHE,
    notice:
      'This product includes software developed by the Indiana University Extreme! Lab, ' +
      'The Apache Software Foundation, ThoughtWorks, javolution and Rome.',
  },
  { project: 'Jansi, windows-ansi, is-terminal and concurrent-reference-hash-map', licence: APACHE },
  {
    project: 'directories-jvm',
    licence: 'MPL-2.0',
    notice: 'Its source is at https://github.com/coursier/directories-jvm.',
  },
  { project: 'fastparse', licence: 'MIT', notice: 'Copyright (c) 2014 Li Haoyi.' },
  { project: 'sourcecode', licence: 'MIT', notice: 'By Li Haoyi.' },
  {
    project: 'jsoniter-scala',
    licence: 'MIT',
    notice: 'Copyright (c) 2017 Andriy Plokhotnyuk, and respective contributors.',
  },
  { project: 'jsoup', licence: 'MIT', notice: 'Copyright (c) 2009-2025 Jonathan Hedley.' },
  { project: 'XZ for Java', licence: '0BSD' },
  {
    project: 'zstd-jni',
    licence: 'BSD-2-Clause',
    notice: 'Copyright (c) Luben Karavelov and Yann Collet. All rights reserved.',
  },
  {
    project: "Zstandard, in zstd-jni's native libraries",
    licence: 'BSD-3-Clause',
    notice: 'Copyright (c) Meta Platforms, Inc. and affiliates. All rights reserved.',
  },
];

/** By artifact. One that holds other libraries goes by its version too, since the next may hold others again. */
export const JARS = {
  'compiler-interface': { project: 'Zinc', licence: APACHE },
  'util-interface': { project: 'sbt', licence: APACHE },
  'spelter-agent': { project: 'Spelter', licence: 'MIT', holds: [ASM] },
  'spelter-maven': { project: 'Spelter', licence: 'MIT', holds: [ASM, { project: 'Gson', licence: APACHE }] },
  'spelter-tests': { project: 'Spelter', licence: 'MIT', holds: [{ project: 'Gson', licence: APACHE }] },
  gson: { project: 'Gson', licence: APACHE },
  error_prone_annotations: { project: 'Error Prone', licence: APACHE },
  'slf4j-api': SLF4J,
  'slf4j-nop': SLF4J,
  'interface-1.0.30': { project: 'coursier', licence: APACHE, holds: INSIDE_COURSIER },
};
