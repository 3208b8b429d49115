// The network's versions, and which is in use. An import writes a new version and then flips one pointer.
import type { BlobRef } from '../core/alert/alert.ts';
import type { Network } from '../core/network/network.ts';
import type { Blobs } from './blobs.ts';
import type { CellSets } from './cell-sets.ts';
import { networkSnapshots, type StoredNetwork } from './network-snapshots.ts';
import type { Key, Table } from './table.ts';

/** The network in use at one moment. A switch from it changes nothing, and gives false, if another has come first. */
export interface Standing {
  readonly current?: StoredNetwork;
  /** When `current` was imported. */
  readonly importedAt?: number;
  /** The version that a rollback returns to. */
  readonly previous?: string;
  /** Puts a stored version to use. */
  advance(version: string): Promise<boolean>;
  rollBack(): Promise<boolean>;
}

export interface Networks {
  /** Stores a network and puts it to use. Until the last write, the old one stays in use, whole. */
  import(network: Network, now: number): Promise<string>;
  /** Stores a version without putting it to use, and tells how many of its tiles are done. */
  store(network: Network, now: number, progress?: (done: number, of: number) => void): Promise<string>;
  standing(): Promise<Standing>;
  /** Nothing, before the first import. */
  current(): Promise<StoredNetwork | undefined>;
  version(version: string): Promise<StoredNetwork>;
  /** The version that a folder with this digest gave, if it was ever put to use. */
  ofFolder(digest: string): Promise<string | undefined>;
  noteFolder(digest: string, version: string): Promise<void>;
}

interface Version {
  readonly manifest: BlobRef;
  readonly importedAt: number;
}

/** The way back is in the same item as the version in use, so that one write changes both. */
interface Pointer extends Version {
  /** The newest first. */
  readonly earlier?: readonly string[];
}

const EARLIER_KEPT = 100;
const CURRENT = { pk: 'network', sk: 'current' };

export function networks(table: Table, blobs: Blobs, sets: CellSets): Networks {
  const snapshots = networkSnapshots(blobs, sets);

  const store: Networks['store'] = async (network, now, progress) => {
    const manifest = await snapshots.put(network, progress);
    await table.overwrite(versionKey(manifest.digest), { manifest, importedAt: now } satisfies Version);
    return manifest.digest;
  };

  async function stored(version: string): Promise<Version> {
    const item = await table.get<Version>(versionKey(version));
    if (!item) throw new Error(`the network version ${version} is missing`);
    return item.value;
  }

  async function standing(): Promise<Standing> {
    const pointer = await table.get<Pointer>(CURRENT);
    const inUse = pointer?.value.manifest.digest;
    const earlier = pointer?.value.earlier ?? [];
    const [previous, ...older] = earlier;
    const point = async (version: string, before: readonly string[]): Promise<boolean> => {
      const next: Pointer = { ...(await stored(version)), earlier: before.slice(0, EARLIER_KEPT) };
      return (await table.put(CURRENT, next, pointer)) !== undefined;
    };
    return {
      current: pointer && (await snapshots.get(pointer.value.manifest)),
      importedAt: pointer?.value.importedAt,
      previous,
      advance: (version) => point(version, inUse === undefined || inUse === version ? earlier : [inUse, ...earlier]),
      rollBack: async () => previous !== undefined && point(previous, older),
    };
  }

  return {
    store,
    standing,

    async import(network, now) {
      const version = await store(network, now);
      // A try fails only because another switch has succeeded.
      for (let isInUse = false; !isInUse; ) isInUse = await (await standing()).advance(version);
      return version;
    },

    async current() {
      const pointer = await table.get<Version>(CURRENT);
      return pointer && snapshots.get(pointer.value.manifest);
    },

    ofFolder: async (digest) => (await table.get<{ version: string }>({ pk: 'folders', sk: digest }))?.value.version,
    noteFolder: (digest, version) => table.overwrite({ pk: 'folders', sk: digest }, { version }),

    version: async (version) => snapshots.get((await stored(version)).manifest),
  };
}

function versionKey(version: string): Key {
  return { pk: 'versions', sk: version };
}
