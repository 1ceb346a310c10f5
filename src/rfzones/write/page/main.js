// Leaflet would round to whole pixels, which makes smooth outlines wobble.
map.latLngToLayerPoint = (at) => map.project(L.latLng(at)).subtract(map.getPixelOrigin());

const view = L.latLngBounds(data.bounds);
if (data.zones) addZones();
if (data.masts) addMasts();
if (data.sites) addSites(data.sites);
if (data.buildings) addBuildings(data.buildings);
if (data.parcels) addParcels(data.parcels);
if (data.backdrop) addBackdrop(data.backdrop);
const panel = addPanel();

const north = L.control({ position: "topright" });
north.onAdd = () => el("div", "north", "▲", el("br", ""), "N");
north.addTo(map);
L.control.zoom({ position: "topright" }).addTo(map);
L.control.scale({ position: innerWidth > 640 ? "bottomright" : "topleft", imperial: false, maxWidth: 150 }).addTo(map);
map.attributionControl.setPrefix("Leaflet");
if (innerWidth <= 640) map.attributionControl.setPosition("topleft");

// What the panel leaves free: it stands at the left, or on a phone at the foot.
function margins(extra) {
  const box = panel.getBoundingClientRect(), phone = innerWidth <= 640;
  return [[(phone ? 0 : box.right) + extra, extra + (phone ? 30 : 0)], [Math.max(extra, 54), (phone ? box.height : 0) + extra]];
}

function frame(bounds) {
  const [paddingTopLeft, paddingBottomRight] = margins(innerWidth > 640 ? 50 : 24);
  return map.fitBounds(bounds, { paddingTopLeft, paddingBottomRight, maxZoom: 21, animate: false });
}

map.on("click", ({ latlng }) => {
  const parts = informants.map((informant) => informant(latlng)).filter(Boolean);
  const [autoPanPaddingTopLeft, autoPanPaddingBottomRight] = margins(8);
  if (parts.length) map.openPopup(el("div", "parts", ...parts), latlng, { minWidth: 200, autoPanPaddingTopLeft, autoPanPaddingBottomRight });
});
frame(view);
