// Draws the chosen nodes among their neighbours, real beside ideal, as groupnet.plot.sector does.
const { names, partner, hand, level, directed, layers, sets, orbits, isMatch, limits } = page.explorer;
const [GREY, SLIGHT, BROKEN, ADDED] = ["#999999", "#E69F00", "#D55E00", "#0072B2"];
const RADIUS = 300;
const MOST_MEMBERS = 400;

// A network is a weight for each link, and each node's list of its links.
const keyOf = (k, s, t) => (directed[k] || s <= t ? `${k} ${s} ${t}` : `${k} ${t} ${s}`);
function unpacked(packed) {
  const network = { weight: new Map(), at: names.map(() => []) };
  packed.forEach((columns, k) => {
    const [steps, targets, weights] = columns.map((text) => (text ? text.split(" ").map(Number) : []));
    let s = 0;
    steps.forEach((step, i) => {
      const link = { k, s: (s += step), t: targets[i], w: weights[i] };
      network.weight.set(keyOf(k, s, link.t), link.w);
      for (const end of new Set([s, link.t])) network.at[end].push(link);
    });
  });
  return network;
}
const real = unpacked(page.explorer.real);
const ideal = page.explorer.ideal && unpacked(page.explorer.ideal);
const weightIn = (network, { k, s, t }) => network.weight.get(keyOf(k, s, t)) ?? 0;
const imageOf = (link) => ({ ...link, s: partner[link.s], t: partner[link.t] });
const touching = (network, nodes) => [...new Set(nodes.flatMap((v) => network.at[v]))];
const unweighted = layers.map((_, k) => /^(1( |$))*$/.test(page.explorer.real[k][2]));

// Each view's links have the weight `w`, and the weight `other` in the opposite view.
function views(members) {
  const own = touching(real, isMatch ? members.slice(0, 1) : members);
  const beside = (links, other) => links.map((link) => ({ ...link, other: other(link) }));
  const atImage = (link) => weightIn(real, imageOf(link));
  if (isMatch) {
    const kept = (link) => (hand[link.s] && hand[link.t] ? atImage(link) : 0);
    return [beside(own, kept), beside(touching(real, members.slice(1)), kept)];
  }
  const inReal = (link) => weightIn(real, link);
  if (ideal) return [beside(own, (link) => weightIn(ideal, link)), beside(touching(ideal, members), inReal)];
  const mean = (link) => (inReal(link) + atImage(link)) / 2;
  const every = new Map([...own, ...own.map(imageOf)].map((link) => [keyOf(link.k, link.s, link.t), link]));
  const mirrored = [...every.values()].map((link) => ({ ...link, w: unweighted[link.k] ? 1 : mean(link) }));
  return [beside(own, mean), beside(mirrored.filter((link) => link.w), inReal)];
}

// Partners stand level, on a ring or inside it. In a match they take one place in the two views.
function placed(members, links) {
  const home = (v) => (isMatch ? Math.min(v, partner[v]) : v);
  const pair = (v) => Math.min(v, partner[v]);
  const own = new Set(members.map(home));
  const pull = new Map();
  for (const { s, t, w } of links) {
    for (const v of [s, t]) if (!own.has(home(v))) pull.set(pair(v), (pull.get(pair(v)) ?? 0) + Math.abs(w));
  }
  const near = new Set();
  for (const v of [...pull.keys()].sort((a, b) => pull.get(b) - pull.get(a))) {
    if (near.size < limits.neighbours) near.add(v).add(home(partner[v]));
  }
  const ordered = (nodes) => [...nodes].sort((a, b) => level[a] - level[b] || pair(a) - pair(b));
  const inside = own.size <= limits.inside && near.size > 2 ? ordered(own) : [];
  const outer = [...new Set([...(inside.length ? [] : ordered(own)), ...ordered(near)])];
  const [left, middle, right] = [-1, 0, 1].map((h) => outer.filter((v) => hand[v] === h));
  const ring = [...left, ...middle, ...right.reverse()];
  const at = new Map();
  ring.forEach((v, i) => {
    const angle = (2 * Math.PI * (i + 0.5)) / ring.length;
    at.set(v, { x: -RADIUS * Math.sin(angle), y: -RADIUS * Math.cos(angle), ring: true });
  });
  const levels = [...new Set(inside.map(pair))];
  for (const v of inside) {
    const y = (1.24 * (levels.indexOf(pair(v)) + 0.5)) / levels.length - 0.62;
    at.set(v, { x: isMatch ? 0 : 0.34 * RADIUS * hand[v], y: RADIUS * y });
  }
  return { at, home, own, count: ring.length, hidden: [...pull.keys()].some((v) => !near.has(v)) };
}

function drawLink(svg, link, a, b, tint, width, opacity) {
  const bend = directed[link.k] ? 0.06 : 0;
  const pull = a.ring && b.ring ? 0.5 : 1;
  const c = { x: (pull * (a.x + b.x)) / 2 + bend * (b.y - a.y), y: (pull * (a.y + b.y)) / 2 - bend * (b.x - a.x) };
  const shape = a === b ? `M${a.x} ${a.y}c-25 -35 25 -35 0 0` : `M${a.x} ${a.y}Q${c.x} ${c.y} ${b.x} ${b.y}`;
  const group = add(svg, "g", { class: tint === BROKEN ? "tie breaks" : "tie", opacity });
  add(group, "path", { d: shape, fill: "none", stroke: tint, "stroke-width": width });
  if (directed[link.k] && a !== b) {
    const [x, y] = ["x", "y"].map((axis) => 0.16 * a[axis] + 0.48 * c[axis] + 0.36 * b[axis]);
    const turn = (Math.atan2(b.y - a.y, b.x - a.x) * 180) / Math.PI;
    add(group, "path", { d: "M6 0L-5 4L-5 -4Z", fill: tint, transform: `translate(${x} ${y}) rotate(${turn}) scale(${0.6 + width / 6})` });
  }
  const layer = layers.length > 1 ? `${layers[link.k]} ` : "";
  add(group, "title", {}, `${layer}${names[link.s]} ${directed[link.k] ? "→" : "–"} ${names[link.t]}: ${link.w}`);
}

function drawNode(svg, name, { x, y, ring }, fill, font) {
  add(svg, "circle", { cx: x, cy: y, r: ring ? 0.48 * font : 16, fill, stroke: "#222", "stroke-width": 0.6 });
  const short = name.length > 18 ? `${name.slice(0, 9)}…${name.slice(-8)}` : name;
  const turn = (Math.atan2(y, x) * 180) / Math.PI + (x < 0 ? 180 : 0);
  const place = ring
    ? { transform: `translate(${1.05 * x} ${1.05 * y}) rotate(${turn})`, "text-anchor": x < 0 ? "end" : "start", "font-size": font }
    : { x, y: y + 32, "text-anchor": "middle", "font-size": short.length > 10 ? 17 : 22, class: "haloed" };
  add(add(svg, "text", { ...place, "dominant-baseline": "central" }, short), "title", {}, name);
}

function show(members, fill) {
  const both = views(members);
  const { at, home, own, count, hidden } = placed(members, both.flat());
  const heaviest = both.flat().reduce((most, link) => Math.max(most, Math.abs(link.w)), 0);
  const font = Math.min(20, 1700 / count);
  const longest = Math.min(18, Math.max(...[...at.keys()].map((v) => names[v].length)));
  const reach = 1.09 * RADIUS + 0.75 * font * longest;
  const gap = ({ w, other }) => Math.abs(w - other) / Math.max(Math.abs(w), Math.abs(other));
  const marked = isMatch ? 2 / 3 : limits.marked;
  const judged = (link) => (gap(link) > marked ? BROKEN : gap(link) > 1e-4 ? SLIGHT : GREY);
  both.forEach((links, second) => {
    const svg = byId(second ? "ideal" : "real");
    svg.replaceChildren();
    svg.setAttribute("viewBox", `${-reach} ${-reach} ${2 * reach} ${2 * reach}`);
    const tintOf = second && !isMatch ? (link) => (link.other ? GREY : ADDED) : judged;
    const drawn = links.filter((link) => at.has(home(link.s)) && at.has(home(link.t)));
    const crowd = Math.min(1, (100 / drawn.length) ** 0.4);
    for (const tint of [GREY, SLIGHT, ADDED, BROKEN]) {
      for (const link of drawn.filter((x) => tintOf(x) === tint)) {
        const width = crowd * (0.8 + 6 * Math.sqrt(Math.abs(link.w) / heaviest));
        drawLink(svg, link, at.get(home(link.s)), at.get(home(link.t)), tint, width, 0.35 + 0.5 * crowd);
      }
    }
    const ends = new Set(links.flatMap((link) => [link.s, link.t]));
    for (const [v, place] of at) {
      if (isMatch && !hand[v] && !ends.has(v)) continue; // it belongs to the other network
      drawNode(svg, names[isMatch && second ? partner[v] : v], place, own.has(v) ? fill : "#EEEEEE", font);
    }
  });
  const broken = both[0].filter((link) => judged(link) === BROKEN).length;
  byId("said").textContent =
    `${broken} of the ${both[0].length} links ${isMatch ? "in the first network have no like link in the second" : "break the symmetry"}.` +
    (hidden ? " Only the strongest neighbours are drawn." : "");
}

// A large sector can also be seen one orbit at a time.
document.addEventListener("row", ({ detail: row }) => {
  const members = sets[row.dataset.row];
  const inSet = new Set(members);
  const parts = members.length > limits.inside ? orbits.filter((orbit) => inSet.has(orbit[0]) && orbit.length < members.length) : [];
  const options = [members, ...parts].filter((nodes) => nodes.length <= MOST_MEMBERS);
  if (!options.length) options.push(members.slice(0, MOST_MEMBERS));
  const { sector } = row.dataset;
  byId("chosen").textContent = sector === undefined ? "Pair" : `Sector ${Number(sector) + 1}`;
  const menu = byId("part");
  menu.replaceChildren();
  for (const nodes of options) {
    const listed = nodes.slice(0, 6).map((v) => names[v]).join(" ") + (nodes.length > 6 ? " …" : "");
    add(menu, "option", {}, nodes === members && parts.length ? `all ${members.length} nodes` : listed);
  }
  const wanted = byId("search").value.trim().toLowerCase();
  const usual = options[0].length > limits.neighbours && options.length > 1 ? 1 : 0; // all at once is a hairball
  menu.selectedIndex = Math.max(usual, options.findLastIndex((nodes) => wanted && nodes.some((v) => names[v].toLowerCase().startsWith(wanted))));
  menu.disabled = options.length < 2;
  menu.onchange = () => show(options[menu.selectedIndex], row.dataset.fill ?? "#56B4E9");
  menu.onchange();
});
