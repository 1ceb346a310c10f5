// The card that is the map's title, legend and layer switch at once.
const legend = el("div", "legend");

function swatch(name, extra = "") {
  const node = el("span", `swatch ${extra}`), look = data.looks[name];
  node.style.borderColor = look.colour;
  if (!extra) node.style.background = look.colour + Math.round(255 * look.opacity).toString(16);
  return node;
}

function ramp(colours, labels) {
  const bar = el("div", "bar");
  bar.style.background = `linear-gradient(to right, ${colours.map((c) => `rgb(${c})`)})`;
  return el("div", "ramp", bar, el("div", "ticks", ...labels.map((label) => el("span", "", label))));
}

// A row of the legend. With a layer it has a switch, which also shows or hides the key.
function addEntry({ id, mark = null, label, detail = null, layer = null, on = true, key = null }) {
  const box = el("input", "");
  box.type = "checkbox";
  box.id = `show-${id}`;
  box.checked = on && Boolean(layer);
  box.disabled = !layer;
  box.onchange = () => {
    if (layer) box.checked ? layer.addTo(map) : layer.remove();
    if (key) key.hidden = !box.checked;
  };
  box.onchange();
  const words = el("span", "", label, detail && el("small", "", detail));
  legend.append(el("label", "entry", box, mark, words), ...(key ? [key] : []));
}

function folded(className, title, sentences) {
  if (!sentences.length) return null;
  const list = el("ul", "", ...sentences.map((sentence) => el("li", "", sentence)));
  return el("details", className, el("summary", "", title), list);
}

function basemapSwitch() {
  const plain = (text) => el("span", "", text).innerHTML;
  const layers = data.tiles.map((tiles) => L.layerGroup(tiles.urls.map((url) => L.tileLayer(url, {
    attribution: plain(tiles.credit), subdomains: tiles.subdomains, maxNativeZoom: 18, maxZoom: 22,
  }))));
  if (!layers.length) return null;
  const choice = el("select", "", ...[...data.tiles.map((t) => t.kind), "no_basemap"].map((kind) => el("option", "", say(kind))));
  choice.onchange = () => layers.forEach((layer, at) => (at === choice.selectedIndex ? layer.addTo(map) : layer.remove()));
  choice.onchange();
  return el("label", "basemap", say("basemap"), choice);
}

function addPanel() {
  const body = el("div", "body", legend, basemapSwitch(),
    folded("warnings", say("warnings", { count: data.warnings.length }), data.warnings),
    folded("assumptions", say("assumptions"), data.assumptions || []),
    el("footer", "", `${say("hint")} ${data.shifted ? say("shifted") : ""} rfzones ${data.version}`));
  const head = el("summary", "", el("h1", "", data.title), el("small", "", data.subtitle));
  const panel = el("details", "panel", head, body);
  panel.open = true;
  document.body.append(panel);
  return panel;
}
