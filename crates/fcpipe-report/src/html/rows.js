// Sets as bit masks, and reading the chunks that pack.rs writes.

const has = (set, point) => ((set >> point) & 1) === 1;
const pointsOf = (set) => range(32 - Math.clz32(set)).filter((point) => has(set, point));
const sizeOf = (set) => (set === 0 ? 0 : 1 + sizeOf(set & (set - 1)));
const unionOf = (sets) => sets.reduce((union, set) => union | set, 0);
const inOrder = (sets) => [...sets].sort((a, b) => sizeOf(a) - sizeOf(b) || a - b);
const digits = (set) => pointsOf(set).join("") || "∅";
const braces = (sets) => `{${sets.map((set) => `{${pointsOf(set)}}`)}}`;

function listOf(sets, n) {
  const list = Array(n + 1).fill(0);
  for (const set of sets) list[sizeOf(set)] += 1;
  return list;
}

/** Some sets, and all their unions with any of the generators. */
function joined(sets, generators) {
  const all = new Set(sets);
  for (const generator of generators) for (const set of [...all]) all.add(set | generator);
  return inOrder(all);
}

/** The three columns of a chunk, each as a function that gives its next number. */
async function columns(chunk) {
  const packed = Uint8Array.from(atob(chunk), (character) => character.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = 0;
  // A coefficient can be too large for a double.
  const big = () => (bytes[at] < 128 ? BigInt(bytes[at++]) : BigInt(bytes[at++] & 127) + 128n * big());
  const number = () => (bytes[at] < 128 ? bytes[at++] : big());
  return range(3).map(() => {
    const numbers = Array.from({ length: Number(number()) }, number).values();
    return () => numbers.next().value;
  });
}

/** The rows of a table that the page holds, each with its number, its basis and its list. */
async function unpackRows(table, n) {
  const rows = [];
  for (const chunk of table.families) {
    const [shared, more, set] = await columns(chunk);
    let [basis, list] = [[], null];
    for (let same; (same = shared()) !== undefined;) {
      basis = basis.slice(0, Number(same));
      for (let left = Number(more()); left > 0; left--) basis.push(Number(set()));
      const own = listOf(basis, n);
      // Rows come list by list, and share one copy of it.
      if (!list?.every((count, size) => count === own[size])) list = own;
      rows.push({ number: rows.length + 1, basis, list });
    }
  }
  return rows;
}

/** The witness of a row, unless the page lacks it. */
async function witnessOf(table, row, n) {
  const place = Math.floor((row.number - 1) / table.chunk_rows);
  if (place >= table.witnesses.length) return undefined;
  table.unpacked ??= [];
  table.unpacked[place] ??= unpackWitnesses(table.witnesses[place], table.fc, n);
  return (await table.unpacked[place])[(row.number - 1) % table.chunk_rows];
}

async function unpackWitnesses(chunk, fc, n) {
  const [size, number, code] = await columns(chunk);
  const extension = () => {
    const [times, start] = [BigInt(number()), code()];
    if (start > 0) return { times, point: start - 1 };
    let mask = 0;
    return { times, sets: range(Number(code())).map(() => (mask += Number(code()))) };
  };
  const witnesses = [];
  for (let count; (count = size()) !== undefined;) {
    witnesses.push(
      fc
        ? { weights: range(n).map(() => Number(count) - Number(number())) }
        : { extensions: range(count).map(extension) },
    );
  }
  return witnesses;
}

function setsOfExtension({ point, sets }, basis) {
  if (sets) return inOrder(sets);
  const others = pointsOf(unionOf(basis)).filter((other) => other !== point);
  return joined([0], [...others.map((other) => 1 << other), ...basis]);
}
