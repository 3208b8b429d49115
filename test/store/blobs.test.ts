import { describe, expect, it } from 'vitest';
import { loadNetworkFolder } from '../../cli/network-folder.ts';
import { cellSet, NO_CELLS } from '../../core/cells/cell-set.ts';
import { makeRoster } from '../../core/cells/roster.ts';
import { digest } from '../../core/digest.ts';
import { viewOf } from '../../core/network/view.ts';
import { blobs } from '../../store/blobs.ts';
import { cellSets } from '../../store/cell-sets.ts';
import { memoryServices, memoryTable } from '../support/memory.ts';
import { checkedValue, makeNetwork, NOW } from '../support/world.ts';

describe('blobs', () => {
  const bytes = Buffer.alloc(1_000_000, 'flood');

  it('come back whole from chunks that each fit an item', async () => {
    const table = memoryTable();
    const ref = await blobs(table).put(bytes);
    expect([...table.items.values()].map(({ value }) => value.bytes.length < 390_000)).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect(bytes.equals(await blobs(table).get(ref))).toBe(true);
  });

  it('give each chunk a partition of its own', async () => {
    const table = memoryTable();
    await blobs(table).put(Buffer.alloc(4 * 2 ** 20));
    expect(new Set(Array.from(table.items.values(), ({ pk }) => pk)).size).toBe(14);
  });

  it('open as format 1 stored them, with every chunk under the digest', async () => {
    const table = memoryTable();
    const ref = { digest: digest(bytes), size: bytes.length };
    for (const i of [0, 1, 2, 3]) {
      await table.overwrite({ pk: ref.digest, sk: `${i}` }, { bytes: bytes.subarray(i * 307_200, (i + 1) * 307_200) });
    }
    expect(bytes.equals(await blobs(table).get(ref))).toBe(true);
  });

  it('can be read here while their write is pending, but not once it has failed', async () => {
    const write = Promise.withResolvers();
    const store = blobs({ ...memoryTable(), overwrite: () => write.promise });
    const pending = [];
    const ref = await store.put(Uint8Array.of(1, 2), 0, pending);
    expect([...(await store.get(ref))]).toEqual([1, 2]);
    write.reject(new Error('away'));
    await expect(Promise.all(pending)).rejects.toThrow('away');
    await expect(store.get(ref)).rejects.toThrow('missing');
  });

  it('are refused when a chunk is missing, never returned short', async () => {
    const table = memoryTable();
    const ref = await blobs(table).put(bytes);
    table.items.delete([...table.items.keys()][3]);
    await expect(blobs(table).get(ref)).rejects.toThrow('missing or damaged');
  });
});

describe('a record with sets of cells', () => {
  const many = BigInt64Array.from({ length: 100_000 }, (_, i) => BigInt(i * 3));
  const roster = makeRoster(many, new Float64Array(many.length).fill(7));
  const record = {
    roster,
    few: cellSet([1n, 2n]),
    none: NO_CELLS,
    runs: [{ cells: cellSet(many.subarray(5)), tais: [7] }],
  };

  it('comes back whole in another process, from an item that does not grow with them', async () => {
    const table = memoryTable();
    const json = await cellSets(blobs(table)).stringify(record);
    expect(json.length).toBeLessThan(1000);
    const back = await cellSets(blobs(table)).parse(json);
    expect(back.roster.cells.join() + back.roster.tais.join()).toBe(roster.cells.join() + roster.tais.join());
    expect([back.few, back.none, back.runs[0].cells.length, back.runs[0].tais]).toEqual([
      record.few,
      NO_CELLS,
      99_995,
      [7],
    ]);
  });

  it("refers to a revision's cells without storing them again", async () => {
    const table = memoryTable();
    const ref = await cellSets(blobs(table)).putRoster(roster);
    const stored = table.items.size;
    const connector = cellSets(blobs(table));
    const loaded = await connector.getRoster(ref);
    await connector.stringify({ roster: loaded, wanted: loaded.cells, written: loaded.cells });
    expect(table.items.size).toBe(stored);
  });

  it('stores no blob for a large part of a roster that it holds, and gives that part back', async () => {
    const table = memoryTable();
    const connector = cellSets(blobs(table));
    await connector.putRoster(roster);
    const stored = table.items.size;
    const json = await connector.stringify({ written: record.runs[0].cells, roster });
    expect(table.items.size).toBe(stored);
    expect((await cellSets(blobs(table)).parse(json)).written.join()).toBe(many.subarray(5).join());
  });
});

describe('the stored network', () => {
  it('chooses the cells that the folder does, reading only the tiles that an area touches, and those once', async () => {
    const example = checkedValue(await loadNetworkFolder('examples/network'));
    const services = await memoryServices();
    await services.store.networks.import(example, NOW);
    let reads = 0;
    const cold = services.through((name, go) => {
      if (name === 'blobs.get') reads++;
      return go();
    });
    const network = await cold.store.networks.current();
    const spot = [
      { kind: 'circle', centre: { lat: example.cells.lat[0], lon: example.cells.lon[0] }, radiusMetres: 100 },
    ];
    const expected = await viewOf(example).cellsIn(spot);
    expect(expected.cells.length).toBeGreaterThan(0);
    for (const _ of [1, 2]) expect(await network.cellsIn(spot)).toEqual(expected);
    expect(reads, 'the manifest, a tile of small cells and one of wide').toBe(3);
    expect((await network.tilesOf(example.cells)).length).toBeGreaterThan(1);

    const geocode = { valueName: 'example-region', value: '06' };
    expect(await network.shapesOf(geocode)).toEqual(await viewOf(example).shapesOf(geocode));
    expect(await network.shapesOf({ ...geocode, value: '6' })).toBeUndefined();
  });

  it('stays as it was when an import fails at any write', async () => {
    const smaller = makeNetwork({ enbs: [1, 8] });
    for (let fatal = 1, isDone = false; !isDone; fatal++) {
      const services = await memoryServices();
      let writes = 0;
      const failing = services.through((_name, go) => (++writes === fatal ? Promise.reject(new Error('down')) : go()));
      isDone = await failing.store.networks.import(smaller, NOW).then(Boolean, () => false);
      expect((await services.store.networks.current()).cellCount).toBe(isDone ? 6 : 24);
    }
  });
});
