// The format that sbt, Bloop and scala-maven-plugin write by default: a zip of two protocol buffers.
import protobuf from 'protobufjs';
import { merged, type Relation, UnknownVersion, type ZincAnalysis, type ZincClass } from './zinc-analysis';

/** Only the fields that Spelter reads. A stamp is only compared, so it stays bytes. */
const SCHEMA = `
  syntax = "proto3";
  message Versioned { int32 version = 1; }
  message AnalysisFile { Analysis analysis = 2; Setup setup = 3; }
  message Setup { Options options = 3; string scalaVersion = 4; }
  message Options { repeated string scalac = 2; repeated string javac = 3; }
  message Analysis { Stamps stamps = 1; Relations relations = 2; Infos infos = 3; }
  message Stamps { map<string, bytes> products = 1; map<string, bytes> libraries = 2; map<string, bytes> sources = 3; }
  message Infos { map<string, Info> bySource = 1; }
  message Info { repeated string values = 3; }
  message Relations {
    map<string, Texts> products = 1;
    map<string, Texts> libraries = 2;
    map<string, Texts> classes = 4;
    map<string, UsedNames> usedNames = 6;
    Edges memberRefs = 7;
    Edges inheritance = 8;
    Edges localInheritance = 9;
  }
  message Texts { repeated string values = 1; }
  message UsedNames { repeated UsedName values = 1; }
  message UsedName { string name = 1; }
  message Edges { map<string, Texts> internal = 1; map<string, Texts> external = 2; }
  message ApisFile { Apis apis = 2; }
  message Apis { map<string, Class> internal = 1; map<string, Class> external = 2; }
  message Class { int64 compiledAt = 1; repeated NameHash nameHashes = 5; bool hasMacro = 6; }
  message NameHash { string name = 1; int32 scope = 2; sint32 hash = 3; }
`;

/** Zinc numbers them from 0, as V1 and V1_1. */
const LATEST_VERSION = 1;

type Lists<T = string> = Record<string, { values: T[] }>;
type Edges = Record<'internal' | 'external', Lists> | null;

interface AnalysisFile {
  analysis: {
    stamps: Record<keyof ZincAnalysis['stamps'], Record<string, string>>;
    relations: Record<'products' | 'libraries' | 'classes', Lists> &
      Record<'memberRefs' | 'inheritance' | 'localInheritance', Edges> & { usedNames: Lists<{ name: string }> };
    infos: { bySource: Lists } | null;
  };
  setup: { scalaVersion: string; options: Record<'scalac' | 'javac', string[]> | null };
}

interface ApisFile {
  apis: Record<'internal' | 'external', Record<string, ZincClass>> | null;
}

export function readProtobufFormat(analysisBytes: Uint8Array, apisBytes: Uint8Array | undefined): ZincAnalysis {
  const { root } = protobuf.parse(SCHEMA);
  const decode = (name: string, bytes: Uint8Array): unknown => {
    const type = root.lookupType(name);
    return type.toObject(type.decode(bytes), { defaults: true, longs: Number, bytes: String });
  };
  const { version } = decode('Versioned', analysisBytes) as { version: number };
  if (version < 0 || version > LATEST_VERSION) throw new UnknownVersion(`protobuf format, version ${version}`);

  const { analysis, setup } = decode('AnalysisFile', analysisBytes) as AnalysisFile;
  const apis = apisBytes && (decode('ApisFile', apisBytes) as ApisFile).apis;
  const { stamps, relations, infos } = analysis;
  const edges = (both: Edges) => merged(relationOf(both?.internal), relationOf(both?.external));
  return {
    format: 'protobuf',
    scalaVersion: setup.scalaVersion,
    scalacOptions: setup.options?.scalac ?? [],
    javacOptions: setup.options?.javac ?? [],
    stamps: { sources: mapOf(stamps.sources), products: mapOf(stamps.products), libraries: mapOf(stamps.libraries) },
    products: relationOf(relations.products),
    libraries: relationOf(relations.libraries),
    classes: relationOf(relations.classes),
    mainClasses: relationOf(infos?.bySource),
    usedNames: new Map(
      Object.entries(relations.usedNames).map(([user, { values }]) => [user, values.map(({ name }) => name)]),
    ),
    memberRefs: edges(relations.memberRefs),
    inheritance: edges(relations.inheritance),
    localInheritance: edges(relations.localInheritance),
    internal: mapOf(apis?.internal),
    external: mapOf(apis?.external),
  };
}

function mapOf<T>(record: Record<string, T> = {}): Map<string, T> {
  return new Map(Object.entries(record));
}

function relationOf(lists: Lists = {}): Relation {
  return new Map(Object.entries(lists).map(([key, { values }]) => [key, values]));
}
