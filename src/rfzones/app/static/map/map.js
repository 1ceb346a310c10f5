// The map, with the latest picture on it. The map page's own showResult draws that.
import { h, iconButton } from "../base/dom.js";
import { say } from "../base/setup.js";
import { state, subscribe, ui } from "../base/store.js";
import { mountBackdrop } from "./backdrop.js";
import { offerSections } from "./figures.js";
import { mountHandles } from "./handles.js";
import { mountSketches } from "./sketches.js";
import { mountTiles } from "./tiles.js";
import { mountTools } from "./tools.js";

const CHINA = { centre: [35, 105], zoom: 4 };
const STATION_ZOOM = 16;
const choices = {}; // what the user has switched in the legend, which outlives each picture

let map;
export let result = null;

const popup = L.popup({ minWidth: 220, autoPanPadding: [56, 60] });

function answerAt(at) {
  const answer = result?.describe(L.latLng(at));
  answer ? popup.setLatLng(at).setContent(answer).openOn(map) : popup.close();
}

// A target or a mast answers for itself, from its dot.
function findDot(isWanted) {
  let found;
  map.eachLayer((layer) => layer.getPopup() && layer.getLatLng && isWanted(layer) && (found = layer));
  return found;
}

const dotAt = (at) => findDot((dot) => dot.getLatLng().distanceTo(at) < 0.5);

export function showFeature(at) {
  const own = dotAt(at);
  map.panTo(at, { animate: false });
  own ? own.openPopup() : answerAt(at);
}

const frame = (bounds) => map.fitBounds(bounds, { padding: [48, 48], maxZoom: 20, animate: false });

function frameAll() {
  const places = [...state.station.handles.map((handle) => handle.at), ...state.station.rings.flat(), ...(state.shown?.fence ?? []).flat().flatMap(latLngs)];
  if (result) frame(L.latLngBounds(places).extend(result.bounds));
  else if (places.length) map.fitBounds(places, { padding: [80, 80], maxZoom: STATION_ZOOM, animate: false });
  else map.setView(CHINA.centre, CHINA.zoom, { animate: false });
}

// The view moves by itself only for something new: another station, its first place or its first
// zones, a layer, or a station that has left the view.
function followPicture() {
  let drawn, framed, askedAt;
  map.on("popupopen", () => (askedAt = null));
  subscribe(() => {
    if (!state.station || !map.getContainer().clientWidth) return;
    if (drawn !== state.shown) {
      // The first part of a picture has no targets, so an open popup waits for its dot.
      askedAt = findDot((dot) => dot.isPopupOpen())?.getLatLng() ?? askedAt;
      result?.remove();
      result = (drawn = state.shown) && showResult(map, drawn.page, choices);
      if (popup.isOpen()) answerAt(popup.getLatLng());
      else if (askedAt) dotAt(askedAt)?.openPopup();
      if (drawn?.isWhole) askedAt = null;
    }
    const { key, handles } = state.station;
    const places = handles.map((handle) => handle.at), isAway = !places.some((at) => map.getBounds().contains(at));
    const now = { key, placed: places.length > 0, drawn: Boolean(result), places: String(places), layers: drawn?.isWhole ? drawn.subject : key === framed?.key ? framed.layers : "" };
    const isNew = (name) => now[name] !== framed?.[name];
    if (isNew("key")) map.closePopup(), (askedAt = null);
    if (isNew("key") || isNew("placed") || isNew("drawn") || isNew("layers")) map.invalidateSize(), frameAll();
    else if (isNew("places") && isAway) map.setView(places[0], map.getZoom(), { animate: false });
    framed = now;
  });
}

export function mountMap(container, prompt) {
  map = L.map(container, { zoomControl: false, maxZoom: 22, minZoom: 2, zoomSnap: 0.25, doubleClickZoom: false, fadeAnimation: false }).setView(CHINA.centre, CHINA.zoom);
  addControls(map);
  const fit = L.control({ position: "topright" });
  fit.onAdd = () => h(".leaflet-bar", { onclick: (event) => event.stopPropagation() }, iconButton("fit", say("fit"), frameAll));
  fit.addTo(map);
  container.setAttribute("aria-label", say("map_keys"));
  new ResizeObserver(() => map.invalidateSize()).observe(container);

  followPicture();
  mountTiles(map);
  mountBackdrop(map);
  mountHandles(map);
  mountSketches(map);
  mountTools(map, prompt);
  offerSections(map);
  map.on("click", ({ latlng, isByKey }) => (ui.tool ? map.fire("toolclick", { latlng, isByKey }) : answerAt(latlng)));
  // From the keyboard, the arrows move the map and Enter clicks at its middle.
  container.addEventListener("keydown", (event) => event.key === "Enter" && event.target === container && map.fire("click", { latlng: map.getCenter(), isByKey: true }));
}
