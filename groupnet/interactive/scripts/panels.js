// The panels beside the drawing. Each function fills one tab from the view's data.

const MOST_NAMES = 40; // in one list

function namesOf(view, nodes) {
  const names = nodes.slice(0, MOST_NAMES).map((i) => view.data.network.nodes[i].name);
  if (nodes.length > MOST_NAMES) names.push("…");
  return names.join(", ");
}

function addNote(panel, text) {
  add(panel, "p", { class: "gn-note" }, text);
}

// Add a paragraph that opens with a term in bold.
function addFact(panel, term, text) {
  const paragraph = add(panel, "p");
  add(paragraph, "b", {}, `${term} `);
  paragraph.append(text);
}

// Add a line for each set of nodes, with its colour.
function addSets(view, panel, sets, kind) {
  const list = add(panel, "ul", { class: `gn-sets ${kind}` });
  for (const { nodes, fill } of sets) prependSwatch(add(list, "li", {}, namesOf(view, nodes)), fill);
}

// Add a button for each element, which applies it.
function addElements(view, parent, elements) {
  const row = add(parent, "div", { class: "gn-elements" });
  const applied = view.data.choice.element?.text ?? "()";
  for (const element of elements) {
    const attributes = { "aria-pressed": element.text === applied, title: `order ${element.order}` };
    addButton(row, element.text, () => view.apply(element), attributes);
  }
  return row;
}

function nodePanel(view, panel) {
  const { network, group, choice } = view.data;
  const names = ["", ...network.nodes.map((node) => node.name)];
  const menu = addMenu(panel, "Node", names, (k) => view.host.act("node", k === 0 ? null : k - 1));
  if (!choice.node) return addNote(panel, "Click a node to see its orbit and its stabilizer.");
  const { position, stabilizer } = choice.node;
  menu.selectedIndex = position + 1;
  const name = network.nodes[position].name;
  const orbit = view.orbitOf(position);
  addFact(panel, "Orbit.", `The group can send ${name} to ${plural(orbit.length, "node")}: ${namesOf(view, orbit)}.`);
  if (!stabilizer.generators.length) {
    addFact(panel, "Stabilizer.", `Only the identity leaves ${name} in place.`);
  } else {
    addFact(panel, "Stabilizer.", `The elements that leave ${name} in place form ${stabilizer.name}, of order ${stabilizer.order}.`);
    addNote(panel, "Some of them. Click one to apply it.");
    addElements(view, panel, stabilizer.generators);
  }
  addFact(panel, "Orbit × stabilizer = group.", `${orbit.length} × ${stabilizer.order} = ${group.order}`);
  if (!view.host.isLive) return;
  addButton(panel, "Show the stabilizer as a subgroup", () => {
    view.host.act("stabilizer");
    view.open("Subgroups");
  });
}

function elementPanel(view, panel) {
  const { group, choice } = view.data;
  if (view.host.isLive) {
    const row = add(panel, "div", { class: "gn-row" });
    const example = group.offered.elements.find((element) => element.moves.length)?.text ?? "(a b)";
    const input = add(row, "input", { "aria-label": "Any permutation", placeholder: `Any cycles, such as ${example}` });
    input.value = view.typed;
    input.addEventListener("input", () => (view.typed = input.value));
    const applyTyped = () => view.host.act("typed element", input.value);
    input.addEventListener("keydown", (event) => event.key === "Enter" && applyTyped());
    addButton(row, "Apply", applyTyped);
    addButton(row, "Random", () => view.host.act("random element"));
  }
  const { areAll, elements } = (choice.sector ?? group).offered;
  const owner = choice.sector ? `sector ${choice.sector.number + 1}` : "the group";
  addNote(panel, `${areAll ? "All elements" : "Generators"} of ${owner}. Click one to apply it.`);
  addElements(view, panel, elements);
}

function subgroupPanel(view, panel) {
  const { lattice, choice } = view.data;
  const owner = choice.sector ? `sector ${choice.sector.number + 1}` : "the group";
  if (lattice.boxes) {
    drawLattice(panel, lattice, (k) => view.host.act("subgroup", k));
    const key = "Blue ones are normal. The conjugates of the chosen one are outlined.";
    addNote(panel, `${plural(lattice.boxes.length, "subgroup")} of ${owner}. Click one. ${key}`);
  } else if (lattice.message) {
    const canNarrow = !choice.sector && view.data.group.sectors.length > 1;
    addNote(panel, lattice.message + (canNarrow ? " Choose one sector above." : ""));
  } else {
    addNote(panel, "Listing the subgroups…");
  }
  const subgroup = choice.subgroup;
  if (!subgroup) return;
  const normality = subgroup.isNormal
    ? "It is normal: its left and right cosets are the same."
    : "It is not normal: its left and right cosets differ.";
  addFact(panel, `${subgroup.name}, of order ${subgroup.order}.`, normality);
  addFact(panel, "Orbits.", subgroup.orbits.length ? "" : "It moves no node.");
  addSets(view, panel, subgroup.orbits, "gn-orbits");
  addFact(panel, "Cosets.", `${plural(subgroup.index, "right coset")} in ${owner}${subgroup.cosets.length ? ", the subgroup first:" : "."}`);
  for (const coset of subgroup.cosets) {
    const row = addElements(view, panel, coset);
    row.classList.add("gn-coset");
    if (!subgroup.cosetsAreWhole) row.append("…");
  }
}

function sectorPanel(view, panel) {
  const { network, group, choice } = view.data;
  const sector = choice.sector;
  if (!sector) {
    const what = "A sector is one independent part of the group. Its nodes can be rearranged while all others stay put.";
    addNote(panel, `${what} ${group.sectors.length ? "Choose one above to see its blocks." : "This group has none."}`);
    const inSectors = group.sectors.flatMap(({ nodes }) => nodes);
    const order = [...new Set([...inSectors, ...network.nodes.keys()])];
    return drawMatrix(panel, view.circuit, view.look(), order, []);
  }
  const { nodes, order, supported } = group.sectors[sector.number];
  const verdict = { true: " It is supported: it stands out from chance.", false: " There is not enough evidence for it.", null: "" }[supported];
  addFact(panel, `Sector ${sector.number + 1}.`, `${sector.description}, of order ${order}, on ${plural(nodes.length, "node")}.${verdict}`);
  addFact(panel, `${plural(sector.blocks.length, "block")}.`, "Every element sends a block onto a block.");
  addSets(view, panel, sector.blocks, "gn-blocks");
  drawMatrix(panel, view.circuit, view.look(), sector.matrixOrder, sector.squares);
  addNote(panel, `The links within the sector. Rows are sources, and darker is heavier.${sector.squares.length ? " Circulants are outlined." : ""}`);
  if (!sector.circulants.length) return addFact(panel, "Circulants.", "None with links.");
  addFact(panel, "Circulants.", "In each, a row of the ideal link pattern is the row above, shifted.");
  const list = add(panel, "ul", { class: "gn-circulants" });
  for (const { nodes, layer, notation, kind } of sector.circulants) {
    const item = add(list, "li");
    add(item, "code", {}, notation);
    const where = network.layers.length > 1 ? `, in the layer ${layer}` : "";
    item.append(` on ${namesOf(view, nodes)}${where}: ${kind}`);
  }
}

const PANELS = { Node: nodePanel, Element: elementPanel, Subgroups: subgroupPanel, Sector: sectorPanel };
