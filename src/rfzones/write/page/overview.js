// An inventory: a dot for each site from afar, and its zones from close by.
function addSites(index) {
  const sites = sitesOf(index), detailsOf = detailLoader(index);
  const shared = { renderer: canvasRenderer("sites", 350), interactive: false };
  const ofBands = { renderer: canvasRenderer("heights", 330), interactive: false, weight: 0.6, color: "#4a4f66" };
  const bandOf = (height) => index.bands.find((band) => band.height === height);
  const shapesOf = {
    public: ({ rings }) => (rings.public ? [L.polygon(rings.public.map(latLngs), { ...filled("public", 1.5), ...shared })] : []),
    occupational: ({ rings }) => (rings.occupational ? [L.polygon(rings.occupational.map(latLngs), { ...filled("occupational", 1.5), ...shared })] : []),
    heights: ({ bands }) => bands.map(([height, rings]) => L.polygon(rings.map(latLngs), { ...ofBands, fillColor: bandOf(height).look.colour, fillOpacity: bandOf(height).look.opacity })),
  };
  const layers = Object.fromEntries(Object.keys(shapesOf).map((name) => [name, L.layerGroup()]));

  // Only the zones in view are loaded and built, so a country costs no more than a county.
  let drawn = new Map();
  listen("moveend", () => {
    const seen = map.getBounds().pad(0.3), leastReach = map.distance(seen.getNorthWest(), seen.getSouthWest()) / 800;
    const shows = ({ reach, bounds }) => reach > leastReach && seen.intersects(bounds);
    const wanted = index.parts.flatMap((part, at) => (shows(part) ? sites.slice(at * index.perPart, (at + 1) * index.perPart) : [])).filter(shows);
    const before = drawn;
    drawn = new Map(wanted.map((site) => [site, before.get(site) || draw(site)]));
    for (const [site, groups] of before) if (!drawn.has(site)) for (const name in groups) layers[name].removeLayer(groups[name]);
  });
  function draw(site) {
    const groups = Object.fromEntries(Object.keys(layers).map((name) => [name, L.layerGroup().addTo(layers[name])]));
    detailsOf(site).then((details) => {
      site.details = details;
      for (const name in details ? groups : {}) for (const shape of shapesOf[name](details)) shape.addTo(groups[name]);
    });
    return groups;
  }

  for (const tier of ["public", "occupational"]) addEntry({ id: tier, mark: swatch(tier), label: say(`${tier}_zone`), layer: layers[tier] });
  if (index.bands.length) addEntry({ id: "heights", label: say("bands"), layer: layers.heights, key: bandKey(index.bands) });
  const incomplete = sites.filter((site) => site.incomplete).length;
  addEntry({ id: "sites", mark: mastMark(), label: say("sites", { count: sites.length.toLocaleString("en") }), detail: incomplete ? say("incomplete_count", { count: incomplete }) : null, layer: dotLayer(sites) });

  function describe(site, at) {
    const node = el("div", "site", el("h2", "", site.name), site.incomplete && el("p", "over", say("incomplete")));
    detailsOf(site).then((details) => {
      if (!details) return node.append(el("p", "over", say("details_missing")));
      const band = at && details.bands.find(([, rings]) => holds(rings.map(latLngs), at));
      const facts = band ? [[say("band_here"), bandOf(band[0]).words], ...details.facts] : details.facts;
      node.append(table(facts), ...(details.heights ? [el("small", "", details.heights)] : []), ...details.alerts.map((sentence) => el("p", "over", sentence)));
    }).then(() => map.eachLayer((layer) => layer instanceof L.Popup && layer.update()));
    return node;
  }
  informants.push((at) => {
    const point = map.project(at), pixels = (site) => map.project(site.at).distanceTo(point);
    const near = L.latLngBounds(map.unproject(point.subtract([10, 10])), map.unproject(point.add([10, 10])));
    const [nearest] = sites.filter((site) => near.contains(site.at)).sort((a, b) => pixels(a) - pixels(b));
    const covers = ({ details }) => details && [details.rings.public || [], ...details.bands.map(([, rings]) => rings)].some((rings) => holds(rings.map(latLngs), at));
    const site = nearest || [...drawn.keys()].find((each) => L.latLngBounds(each.bounds).contains(at) && covers(each));
    return site ? describe(site, at) : null;
  });
  legend.append(...siteFinder(sites, (site) => frame(L.latLngBounds(site.bounds)).openPopup(describe(site), site.at)));
}

function sitesOf(index) {
  const figures = unpack(index.figures, Float32Array);
  return index.names.map(([name, ids = ""], number) => {
    const [lat, lng, south, west, north, east, reach, incomplete] = figures.subarray(8 * number, 8 * number + 8);
    return { number, name, ids, at: L.latLng(lat, lng), bounds: [[south, west], [north, east]], reach, incomplete: incomplete > 0 };
  });
}

// Gives a function that promises a site's details, or null if their file is not there.
function detailLoader(index) {
  const missing = el("p", "over", say("details_missing"));
  const load = ({ file }) => new Promise((resolve) => {
    const script = Object.assign(el("script", ""), { src: file });
    script.onload = script.onerror = () => {
      if (!script.details) legend.prepend(missing);
      resolve(script.details);
    };
    document.head.append(script);
  });
  const loaded = (part) => (part.loading ||= part.details ? Promise.resolve(part.details) : load(part));
  if (index.parts.length) loaded(index.parts[0]); // A page that was parted from its folder says so at once.
  return async ({ number }) => (await loaded(index.parts[Math.floor(number / index.perPart)]))?.[number % index.perPart] ?? null;
}

// A marker for each site would take seconds to move. Tiles are drawn once.
function dotLayer(sites) {
  const points = sites.map((site) => map.project(site.at, 0));
  const Dots = L.GridLayer.extend({
    createTile({ x, y, z }) {
      const tile = el("canvas", ""), size = 256, sharp = devicePixelRatio, scale = 2 ** z;
      tile.width = tile.height = size * sharp;
      const pen = tile.getContext("2d"), radius = sites.length > 2000 && z < 8 ? Math.max(z / 3 - 0.6, 0.6) : 4;
      pen.scale(sharp, sharp);
      pen.strokeStyle = "#fff";
      for (const incomplete of [false, true]) {
        pen.fillStyle = incomplete ? data.looks.over.colour : "#111";
        points.forEach((point, at) => {
          const u = point.x * scale - x * size, v = point.y * scale - y * size;
          if (u < -5 || v < -5 || u > size + 5 || v > size + 5 || sites[at].incomplete !== incomplete) return;
          if (radius < 3 && !incomplete) return pen.fillRect(u - radius, v - radius, 2 * radius, 2 * radius);
          pen.beginPath();
          pen.arc(u, v, 4, 0, 2 * Math.PI);
          pen.fill();
          pen.stroke();
        });
      }
      return tile;
    },
  });
  return new Dots({ pane: pane("dots", 355), maxZoom: 22 });
}

function siteFinder(sites, show) {
  const search = el("input", "search"), names = el("datalist", "");
  const matches = () => {
    const typed = search.value.trim().toLowerCase(), found = sites.filter((site) => `${site.name} ${site.ids}`.toLowerCase().includes(typed));
    return [...found.filter((site) => site.name.toLowerCase() === typed), ...found.filter((site) => site.name.toLowerCase() !== typed)];
  };
  names.id = "site-names";
  search.placeholder = say("search");
  search.setAttribute("list", names.id);
  search.oninput = search.onfocus = () => names.replaceChildren(...matches().slice(0, 50).map((site) => el("option", "", site.name)));
  search.onchange = () => {
    const [site] = search.value.trim() ? matches() : [];
    if (site) show(site);
  };
  return [search, names];
}
