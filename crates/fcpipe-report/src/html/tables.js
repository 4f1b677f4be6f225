// The tables: searching, pages of rows, and each row's picture and witness.

const PAGE_ROWS = 25;
const DOT = 7;

/** Shows tables whose rows are unpacked. It returns a function that shows the rows of one list. */
function showTables(tables, n, proved) {
  let [table, matches, page, latest] = [tables[0], [], 0, 0];
  const draw = async () => {
    const [turn, first, shownTable] = [++latest, page * PAGE_ROWS, table];
    const shown = matches?.slice(first, first + PAGE_ROWS) ?? [];
    const witnesses = await Promise.all(shown.map((row) => witnessOf(shownTable, row, n)));
    if (turn !== latest) return;
    $("#rows").className = toneOf(table);
    $("#rows").style.setProperty(
      "--picture",
      `${Math.min(260, DOT * Math.max(8, ...shown.map((row) => row.basis.length)))}px`,
    );
    $("#rows").replaceChildren(...shown.map((row, place) => drawRow(table, row, witnesses[place], n, proved)));
    $("#count").textContent =
      matches === undefined
        ? `Write sets of the points 0 to ${n - 1}, a list in brackets, or # and a number`
        : shown.length === 0
          ? "No row matches"
          : `${grouped(first + 1)}–${grouped(first + shown.length)} of ${counted(matches.length, "row")}`;
    $("#previous").disabled = page === 0;
    $("#next").disabled = first + PAGE_ROWS >= (matches?.length ?? 0);
  };
  const search = (chosen = table) => {
    const test = parseSearch($("#search").value, n);
    [table, page] = [chosen, 0];
    const found = tables.map((each) => test && each.held.filter((row) => test(row, each)));
    matches = found[tables.indexOf(table)];
    $("#tabs").replaceChildren(
      ...tables.map((each, place) =>
        html(
          "button",
          { class: toneOf(each), "aria-pressed": each === table, onclick: () => search(each) },
          `${each.title} · ${grouped(found[place]?.length ?? 0)}`,
        ),
      ),
    );
    draw();
  };
  const turn = (by) => () => {
    page += by;
    draw();
  };
  $("#search").oninput = () => search();
  $("#previous").onclick = turn(-1);
  $("#next").onclick = turn(1);
  search();
  return (list) => {
    $("#search").value = `[${list}]`;
    const test = parseSearch($("#search").value, n);
    search([table, ...tables].find((each) => each.held.some(test)));
    $("#tables").scrollIntoView({ behavior: "smooth" });
  };
}

const toneOf = (table) => (table.fc ? "is-fc" : "is-nonfc");

/** The test that a search stands for, unless it makes no sense. */
function parseSearch(typed, n) {
  const text = typed.trim();
  if (/^#\d+$/.test(text)) return (row) => row.number === Number(text.slice(1));
  if (/^\[[\d*,\s]*\]?$/.test(text)) {
    const counts = text.match(/\d+|\*/g) ?? [];
    return (row) => counts.every((count, size) => count === "*" || Number(count) === row.list[size]);
  }
  if (!/^[\d,\s{}[\]]*$/.test(text)) return undefined;
  const words = text.split(/[{}[\]]/.test(text) ? /[{}[\]]/ : /[,\s]/);
  const points = words.map((word) => [...word.replace(/\D/g, "")].map(Number)).filter((set) => set.length > 0);
  if (points.flat().some((point) => point >= n)) return undefined;
  const sets = points.map((set) => unionOf(set.map((point) => 1 << point)));
  const inClosure = (basis, set) => basis.reduce((union, part) => (part & ~set ? union : union | part), 0) === set;
  return ({ basis }, table) => sets.every((set) => (table.fc ? basis.includes(set) : inClosure(basis, set)));
}

function drawRow(table, { number, basis, list }, witness, n, proved) {
  const sets = table.fc ? basis : joined([0], basis).slice(1);
  const spelt = sets.map((set) => [html("span", basis.includes(set) ? {} : { class: "union" }, digits(set)), " "]);
  const points = pointsOf(unionOf(basis));
  const brief = witness?.weights
    ? `weights ${points.map((point) => witness.weights[point]).join(" ")}`
    : witness
      ? counted(witness.extensions.length, "extension")
      : proved
        ? "witness left out"
        : "not checked";
  const body = html("div", { class: "witness" });
  const ontoggle = () =>
    body.replaceChildren(
      ...(witness ? (table.fc ? drawWeights : drawExtensions)(witness, points, basis) : []),
      html(
        "p",
        { class: "quiet" },
        "For a certificate: ",
        html("code", {}, `fcpipe decide '${braces(basis)}' --certificate row.cert`),
      ),
    );
  return html(
    "details",
    { class: "row", ontoggle },
    html(
      "summary",
      {},
      html("span", { class: "number" }, `#${number}`),
      drawPicture(basis, n),
      html(
        "span",
        {},
        html("span", { class: "sets" }, sets.length > 0 ? spelt : "no set"),
        html("code", { class: "list" }, `[${list}]`),
      ),
      html("span", { class: "brief" }, brief),
    ),
    body,
  );
}

function drawPicture(basis, n) {
  const [width, height] = [basis.length * DOT, n * DOT];
  const dot = (set, x, y) =>
    svg("rect", {
      class: has(set, y) ? "in" : "out",
      x: x * DOT,
      y: y * DOT,
      width: DOT - 1,
      height: DOT - 1,
      rx: 1.5,
    });
  return svg(
    "svg",
    { width: Math.min(width, 260), height, viewBox: `0 0 ${width} ${height}`, "aria-hidden": true },
    basis.map((set, x) => range(n).map((y) => dot(set, x, y))),
  );
}

const line = (heading, cells) =>
  html(
    "tr",
    {},
    html("th", {}, heading),
    cells.map((cell) => html("td", {}, String(cell).replace("-", "−"))),
  );

function drawWeights({ weights }, points) {
  return [
    html(
      "p",
      {},
      "Under these weights no extension has a negative share, by a proof by cases that the certificate has.",
    ),
    html(
      "table",
      {},
      html("thead", {}, line("point", points)),
      html(
        "tbody",
        {},
        line(
          "weight",
          points.map((point) => weights[point]),
        ),
      ),
    ),
  ];
}

/** The sums are worked out here, from the sets. */
function drawExtensions({ extensions }, points, basis) {
  if (points.length === 0) return [html("p", {}, "The family has no point, so it needs no extension.")];
  const sums = points.map(() => 0n);
  const lines = extensions.map((extension) => {
    const sets = setsOfExtension(extension, basis);
    const balances = points.map((point) => 2 * sets.filter((set) => has(set, point)).length - sets.length);
    balances.forEach((balance, place) => (sums[place] += extension.times * BigInt(balance)));
    const name = extension.sets ? "found by search" : `from all sets without point ${extension.point}`;
    const listing = html(
      "details",
      {},
      html("summary", {}, `${counted(sets.length, "set")}, ${name}`),
      html("code", {}, sets.map(digits).join(" ")),
    );
    return line(listing, [`×${extension.times}`, ...balances]);
  });
  return [
    html(
      "p",
      {},
      "For each extension and point: the sets with the point, less the sets without it. Every weighted sum is negative.",
    ),
    html(
      "table",
      {},
      html("thead", {}, line("extension", ["times", ...points])),
      html("tbody", {}, lines),
      html("tfoot", {}, line("sum", ["", ...sums])),
    ),
  ];
}
