// The lists as panels of squares. The three sizes that vary most make the axes and the panels, and
// sliders set the others.

function showMap({ l_f, l_n, l_max }, rowsWith, choose) {
  const within = (a, b) => a.every((count, size) => count <= b[size]);
  const kindOf = (list) => {
    if (l_f.some((least) => within(least, list))) return ["fc", "all FC"];
    return l_n.some((greatest) => within(list, greatest)) ? ["nonfc", "all nonFC"] : ["mixed", "mixed"];
  };
  // An axis ends where sets of its size alone make every family FC.
  const reach = l_max.map((most, size) => {
    const alone = l_f.filter((list) => list.every((count, other) => other === size || count === 0));
    return Math.min(most, ...alone.map((list) => list[size]));
  });
  const sizes = range(l_max.length)
    .filter((size) => l_max[size] > 0)
    .sort((a, b) => reach[b] - reach[a] || b - a);
  const [across, up, panels] = sizes;
  const chosen = l_max.map(() => 0);
  const counts = (size) => range((reach[size] ?? 0) + 1);
  const side = counts(across).length > 10 ? 14 : 20;
  const [left, top] = [32, 22];

  const square = (list, x, y) => {
    const [[kind, name], rows] = [kindOf(list), rowsWith(list)];
    const title = `[${list}]: ${name}${rows > 0 ? `, ${counted(rows, "row")}` : ""}`;
    const onkeydown = (event) => event.key === "Enter" && choose(list);
    const action = rows > 0 ? { role: "button", tabindex: 0, onclick: () => choose(list), onkeydown } : {};
    return svg(
      "g",
      { class: kind, "data-list": list, ...action },
      svg("title", {}, title),
      svg("rect", { x: x + 0.75, y: y + 0.75, width: side - 1.5, height: side - 1.5, rx: 2.5 }),
      rows > 0 ? svg("circle", { cx: x + side / 2, cy: y + side / 2, r: side / 9 }) : [],
    );
  };
  const panel = (count) => {
    const [width, height] = [counts(across).length * side, counts(up).length * side];
    const [xOf, yOf] = [(x) => left + x * side, (y) => top + height - (y + 1) * side];
    const listAt = (x, y) => chosen.map((set, size) => ({ [across]: x, [up]: y, [panels]: count })[size] ?? set);
    const ticks = (size) => (size === undefined ? [] : counts(size).filter((tick) => side > 14 || tick % 2 === 0));
    const label = (size, attributes, text = `${size}-sets`) =>
      size === undefined ? [] : svg("text", attributes, text);
    return svg(
      "svg",
      { width: Math.max(left + width + 2, 70), height: top + height + 30 },
      label(panels, { x: left + width / 2, y: 13, class: "name" }, `${panels}-sets: ${count}`),
      label(across, { x: left + width / 2, y: top + height + 27 }),
      label(up, { transform: `translate(9,${top + height / 2}) rotate(-90)` }),
      ticks(across).map((x) => svg("text", { x: xOf(x) + side / 2, y: top + height + 12 }, x)),
      ticks(up).map((y) => svg("text", { x: left - 9, y: yOf(y) + side / 2 + 3.5 }, y)),
      counts(across).map((x) => counts(up).map((y) => square(listAt(x, y), xOf(x), yOf(y)))),
    );
  };
  const draw = () => $("#map").replaceChildren(...counts(panels).map(panel));
  const slider = (size) => {
    const output = html("output", {}, 0);
    const oninput = ({ target }) => {
      output.value = chosen[size] = Number(target.value);
      draw();
    };
    return html(
      "label",
      {},
      `${size}-sets`,
      html("input", { type: "range", min: 0, max: reach[size], value: 0, oninput }),
      output,
    );
  };
  $("#sliders").replaceChildren(
    ...sizes
      .slice(3)
      .sort((a, b) => a - b)
      .map(slider),
  );
  draw();
  return draw;
}

function describeLists(name, meaning, lists) {
  return html(
    "details",
    lists.length <= 12 ? { open: "" } : {},
    html("summary", {}, prose(`${name}: ${counted(lists.length, "list")} ${meaning}`)),
    html("p", {}, lists.map((list) => `[${list}]`).join(" ")),
  );
}
