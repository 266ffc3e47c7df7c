// The map, as the window and the exported file share it. `host` stands for whichever of them it is in.

const FIT_MAX_ZOOM = 11.5;
const SEARCH_BOX = [0, 0, 270, 44];

class App {
  constructor(map, host) {
    Object.assign(this, { map, host, scene: new Scene(), tags: [], aircraft: [], towns: [], hover: null, fitted: null });
    this.routes = new Routes(this.scene);
    this.zones = new Zones(this.scene);
    this.sites = new Sites(this.scene);
    this.ground = new Ground(() => this.painter.invalidate("ground", "marks"));
    const whenReady = (paint) => (context, view) => this.theme && paint.call(this, context, view, this.theme);
    const layers = {
      ground: { zIndex: 150, paint: whenReady((...all) => this.ground.paint(...all)) },
      plan: { zIndex: 410, paint: whenReady(this.paintPlan) },
      marks: { zIndex: 420, paint: whenReady(this.paintMarks) },
      top: { zIndex: 430, paint: whenReady(this.paintTop) },
    };
    this.painter = new Painter(map, layers, (moved) => this.theme && this.afterPaint(moved));
    this.controls = new Controls(this);
    map.on("resize", () => this.fitted && this.showBounds(this.fitted));
    for (const name of ["pointerdown", "wheel", "keydown"]) {
      map.getContainer().addEventListener(name, () => (this.fitted = null), { capture: true, passive: true });
    }
  }

  update(changes) {
    const { scene, controls } = this;
    const progress = () => [...scene.helicopters.values()].map((entry) => entry.legsDone).join();
    const progressBefore = progress();
    scene.apply(changes);
    const keys = new Set(changes.state?.map(([key]) => key));
    if (keys.has("theme")) {
      this.theme = new Theme(scene.state.theme);
      this.theme.applyTo(document.documentElement);
      this.painter.invalidate("ground");
    }
    if (changes.sites || changes.zones) this.fitted = null;
    if (changes.routes || keys.has("theme") || keys.has("selection")) controls.showFleet();
    if (keys.has("theme") || keys.has("levels")) controls.showKey();
    if (keys.has("wind")) controls.showWind();
    if (keys.has("tiles") || keys.has("credit")) controls.showCredit();
    const onlyTime = Object.keys(changes).length === 1 && keys.size === 1 && keys.has("helicopters");
    if (onlyTime && progress() === progressBefore) this.painter.invalidate("top");
    else this.repaint();
  }

  repaint() {
    this.painter.invalidate("plan", "marks", "top");
  }

  showRoute(id, shown) {
    this.scene.hidden[shown ? "delete" : "add"](id);
    this.repaint();
  }

  zoomBy(steps) {
    this.fitted = null;
    this.map.setZoom(this.map.getZoom() + steps);
  }

  fit() {
    const { extent } = this.scene.state;
    if (extent) this.showBounds(extent);
  }

  /** Stays fitted through resizes until the user takes over, since the window settles its layout late. */
  showBounds([west, south, east, north], maxZoom = FIT_MAX_ZOOM) {
    const { map } = this;
    map.invalidateSize({ pan: false, animate: false, debounceMoveend: true });
    const size = map.getSize();
    const roomy = size.x > 420 && size.y > 220;
    const legend = this.scene.routes.size && size.x > 560 ? this.controls.legend.offsetWidth : 0;
    const padding = { paddingTopLeft: roomy ? [64, 52] : [8, 8], paddingBottomRight: roomy ? [40 + legend, 36] : [8, 8] };
    map.fitBounds([[south, west], [north, east]], { ...padding, maxZoom, animate: false });
    this.fitted = [west, south, east, north];
  }

  /** Brings a site or zone into view, at the same zoom, if none of it is. */
  reveal(positions) {
    const nearLon = unwrap(positions[0][0], this.map.getCenter().lng);
    const bounds = L.latLngBounds(positions.map(([lon, lat]) => [lat, unwrap(lon, nearLon)]));
    if (this.map.getBounds().pad(0.02).intersects(bounds)) return;
    this.fitted = null;
    this.map.panTo(bounds.getCenter(), { animate: false });
  }

  paintPlan(context, view, theme) {
    this.zones.paint(context, view, theme);
    this.routes.paint(context, view, theme);
  }

  /** In order of who gets the room. */
  paintMarks(context, view, theme) {
    const { sites } = this;
    const room = new Room();
    for (const box of this.controls.boxes()) room.take(box);
    if (this.host.editable) room.take(SEARCH_BOX);
    sites.layOut(view, room);
    sites.paint(context, theme, room);
    sites.paintNames(context, view, theme, room, (mark) => mark.selected || (mark.badge && mark.site.leftBehind));
    sites.paintNames(context, view, theme, room, (mark) => !mark.site.victims);
    this.tags = this.routes.paintNumbers(context, view, theme, room);
    sites.paintNames(context, view, theme, room, (mark) => mark.badge);
    this.tags.push(...this.zones.paintLabels(context, view, theme, room));
    this.towns = this.ground.paintTowns(context, view, theme, room, (point) => this.host.hasTileAt?.(point));
  }

  paintTop(context, view, theme) {
    const { hover } = this;
    if (hover?.trip) {
      const legs = this.routes.legs.filter((leg) => leg.id === hover.helicopter && leg.trip === hover.trip);
      context.beginPath();
      for (const [a, b] of legs.flatMap((leg) => leg.parts)) {
        context.moveTo(...a);
        context.lineTo(...b);
      }
      Object.assign(context, { strokeStyle: `${theme.route(legs[0]?.route.colour ?? theme.accent)}55`, lineWidth: 7 });
      context.stroke();
    }
    this.aircraft = paintHelicopters(context, view, theme, this.scene);
    this.host.paintTools?.(context, view, theme);
  }

  afterPaint(moved) {
    this.controls.showScale(this.painter.view);
    this.host.painted?.(moved);
  }

  /** What is under a point of the container: {site}, {helicopter, trip}, {helicopter}, {zone, ...} or {}. */
  targetAt(point) {
    if (this.painter.frame) this.painter.flush();
    const handle = this.host.editable && this.zones.handles(this.painter.view).find((entry) => apart(entry.point, point) < 8);
    if (handle) return handle.target;
    const mark = this.sites.markAt(point);
    if (mark) return { site: mark.id };
    const tag = [...this.tags, ...this.aircraft].findLast(({ box }) => inBox(point, box, 1));
    if (tag) return tag.target;
    const leg = this.routes.legAt(point);
    if (leg) return { helicopter: leg.id, trip: leg.trip };
    const zone = this.zones.zoneAt(point);
    return zone === undefined ? {} : { zone };
  }

  /** Returns whether it is something else than before. */
  setHover(target) {
    if (JSON.stringify(target) === JSON.stringify(this.hover)) return false;
    if (target?.trip || this.hover?.trip) this.painter.invalidate("top");
    this.hover = target;
    return true;
  }
}

const isEmpty = (target) => !target || !Object.keys(target).length;
const pointOf = (event) => [event.containerPoint.x, event.containerPoint.y];
