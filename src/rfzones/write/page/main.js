// map.html: one result, and the card that is its title, legend and layer switch at once.
const data = JSON.parse(document.getElementById("data").textContent);
const say = wording(data.text);
addControls(map);
const result = showResult(map, data);
const panel = el("details", "panel",
  el("summary", "", el("h1", "", data.title), el("small", "", data.subtitle)),
  el("div", "body", alertsLink(), result.legend, basemapSwitch(map, data), result.warnings, result.assumptions,
    el("footer", "", `${say(data.sites ? "sites_hint" : "hint")} ${data.shifted ? say("shifted") : ""} rfzones ${data.version}`)));
panel.open = true;
document.body.append(panel);

// A long legend would push the serious warnings out of sight.
function alertsLink() {
  const count = data.warningRanks.filter((rank) => rank === "alert").length;
  const link = Object.assign(el("button", "alerts", say("alerts", { count })), { type: "button" });
  link.onclick = () => Object.assign(result.warnings, { open: true }).scrollIntoView({ behavior: "smooth" });
  return count ? link : null;
}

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
  const answer = result.describe(latlng);
  const [autoPanPaddingTopLeft, autoPanPaddingBottomRight] = margins(8);
  if (answer) map.openPopup(answer, latlng, { minWidth: 200, autoPanPaddingTopLeft, autoPanPaddingBottomRight });
});
frame(result.bounds);
