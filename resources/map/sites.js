// Sites and their names. Rescue points carry a badge of head counts, or shrink to dots where badges would pile up.

const FEW_POINTS = 30;
/** Square pixels of map that a badge needs, with its name, to be worth drawing. */
const BADGE_AREA = 4500;

class Sites {
  constructor(scene) {
    Object.assign(this, { scene, marks: [] });
  }

  /** Decides each site's shape and box, and takes that room. */
  layOut(view, room) {
    const { scene } = this;
    const litSites = scene.litSites();
    this.marks = [];
    /** Of sites that lie on top of each other, only the one that shows is named. */
    this.namedSpots = new Room();
    for (const [id, site] of scene.sites) {
      const point = view.point(scene.positionOf(id));
      if (!view.shows(point, view.margin)) continue;
      const selected = scene.selection.site === id;
      this.marks.push({ id, site, point, selected, lit: selected || !litSites || litSites.has(id) });
    }
    const points = this.marks.filter(({ site }) => site.victims);
    const inView = points.filter(({ point }) => view.shows(point)).length;
    const facilities = this.marks.filter(({ site }) => !site.victims);
    this.dotRadius = clamp(Math.round(Math.sqrt((view.width * view.height) / (inView || 1)) / 6.5) / 2, 2, 4.5);
    this.symbolScale = facilities.length > 60 || this.dotRadius < 2.2 ? 0.7 : this.dotRadius < 4 ? 0.85 : 1;
    for (const mark of facilities) mark.box = boxAround(mark.point, SYMBOL_SIZE * this.symbolScale + 2);

    this.layOutBadges(view, points, facilities);
    const layer = ({ site, lit, badge, selected }) => (selected ? 4 : !lit ? 0 : badge ? 3 : site.victims ? 1 : 2);
    const level = ({ site }) => site.victims?.[0]?.[0] ?? (site.kind === "base" ? -1 : 0);
    this.marks.sort((a, b) => layer(a) - layer(b) || level(b) - level(a));
    for (const { box, lit } of this.marks) if (lit) room.take(box);
  }

  /** A badge sits on its point, or hangs from it on a short line where it would hide another site. */
  layOutBadges(view, points, facilities) {
    const urgency = ({ site, selected }) => (selected ? -2 : site.leftBehind ? -1 : (site.victims[0]?.[0] ?? 999));
    const lit = points.filter((mark) => mark.lit).sort((a, b) => urgency(a) - urgency(b));
    const few = lit.length <= FEW_POINTS;
    const fit = few || lit.filter(({ point }) => view.shows(point)).length * BADGE_AREA < view.width * view.height;
    const taken = new Room();
    for (const mark of facilities) if (mark.lit) taken.take(boxAround(mark.point, 14));
    for (const mark of lit) taken.take((mark.spot = boxAround(mark.point, 5)));
    for (const mark of fit ? lit : lit.filter(({ selected }) => selected)) {
      const box = badgeBox(mark.site, this.scene.state.levels, mark.point);
      const [across, up] = [box[2] / 2 + 8, box[3] + 1];
      const shifts = [
        [0, 0],
        [0, -up],
        [0, up],
        [across, 0],
        [-across, 0],
        [across, -up],
        [-across, -up],
        [across, up],
        [-across, up],
      ];
      const options = shifts.map(([right, down]) => [box[0] + right, box[1] + down, box[2], box[3]]);
      mark.box = options.find((option) => taken.isFree(option, mark.spot)) ?? (mark.selected ? box : null);
      mark.badge = Boolean(mark.box);
      if (mark.badge) taken.take(mark.box);
    }
    const inPlace = lit.filter(({ badge, box, point }) => badge && inBox(point, box)).length;
    const huddled = () =>
      lit.length > 3 && lit.every(({ point }) => apart(point, lit[0].point) < 12 * Math.sqrt(lit.length));
    const piled = few ? huddled() : inPlace < 0.6 * lit.length;
    for (const mark of points) {
      mark.badge &&= mark.selected || !piled;
      mark.hangs = mark.badge && !inBox(mark.point, mark.box);
      if (!mark.badge) mark.box = boxAround(mark.point, 2 * this.dotRadius + 2);
    }
  }

  paint(context, theme, room) {
    const { levels } = this.scene.state;
    for (const { point, box } of this.marks.filter(({ hangs }) => hangs)) {
      trace(context, [point, [clamp(point[0], box[0] + 3, box[0] + box[2] - 3), box[1] + box[3] / 2]]);
      Object.assign(context, { strokeStyle: theme.ink, lineWidth: 1.2 });
      context.stroke();
      disc(context, point, 2.5, theme.ink, theme.paper);
      room.take(boxAround(point, 6));
    }
    for (const { site, point, box, badge, lit, selected } of this.marks) {
      context.globalAlpha = 1;
      if (selected) ring(context, box, theme.accent);
      context.globalAlpha = !lit ? 0.28 : site.done ? 0.5 : 1;
      if (!site.victims) facilitySymbol(context, theme, site, point, this.symbolScale);
      else if (badge) victimBadge(context, theme, site, levels, box);
      else victimDot(context, theme, site, levels, point, this.dotRadius);
      context.globalAlpha = lit ? 1 : 0.28;
      const small = site.victims && !badge;
      const flags = [site.leftBehind && "left", site.broken && "broken", site.done && !small && "done"].filter(Boolean);
      flags.forEach((flag, index) => {
        const corner = [box[0] + (index ? 0 : box[2]), box[1] - (small ? 0 : 2)];
        flagSymbol(context, theme, flag, corner, small ? this.dotRadius + 0.5 : 6);
        if (lit && !small) room.take(boxAround(corner, 12));
      });
    }
    context.globalAlpha = 1;
  }

  /** Names the sites that `wanted` picks, where there is room. */
  paintNames(context, view, theme, room, offRoutes, wanted) {
    for (const mark of this.marks.toReversed()) {
      const { site, box, selected } = mark;
      if (!mark.lit || mark.named || !wanted(mark)) continue;
      if (!mark.badge && !this.namedSpots.claim(boxAround(mark.point, 5)) && !selected) continue;
      const suffix = site.leftBehind ? `: ${site.leftBehind} left behind` : "";
      const font = theme.font(11, site.victims && !selected && !site.leftBehind ? 500 : 700);
      const rim = site.leftBehind || site.broken || site.done ? 6 : selected ? 4 : 0;
      const anchor = [box[0] - rim, box[1] - rim, box[2] + 2 * rim, box[3] + 2 * rim];
      const style = { font, suffix, colour: theme.ink, always: selected, better: offRoutes };
      mark.named = labelBeside(context, view, theme, room, anchor, site.label, style);
    }
  }

  /** The topmost site under the point, or else the nearest that is almost under it. */
  markAt(point) {
    const near = this.marks.filter((mark) => inBox(point, mark.box, 3) || apart(point, mark.point) < 6);
    const nearest = () => near.sort((a, b) => apart(a.point, point) - apart(b.point, point))[0];
    return near.findLast(({ box, badge, site }) => (badge || !site.victims) && inBox(point, box)) ?? nearest();
  }
}

function ring(context, [left, top, width, height], colour) {
  pill(context, [left - 4, top - 4, width + 8, height + 8], `${colour}44`, colour, 8);
}

/** The helicopters at the time slider's minute. Those at one spot are set side by side. Returns their boxes. */
function paintHelicopters(context, view, theme, scene, marksRoom) {
  const room = new Room();
  const placed = [];
  for (const [id, route] of scene.shownRoutes()) {
    const where = scene.helicopters.get(id);
    const point = where && view.point(where.at);
    if (!point || !view.shows(point, view.margin)) continue;
    if (where.track === null) {
      point[1] -= 22;
      for (let steps = 0; steps < 5 && !room.isFree(boxAround(point, 8)); steps++) point[0] += 13;
    }
    room.take(boxAround(point, 14));
    const lit = scene.lightsHelicopter(id);
    const scale = scene.routes.size > 12 && scene.selection.helicopter !== id ? 0.62 : 1;
    placed.push({ id, route, where, point, lit, scale, box: boxAround(point, 24 * scale) });
  }
  room.under = marksRoom;
  for (const { route, where, point, box, lit, scale } of placed.sort((a, b) => a.lit - b.lit)) {
    context.globalAlpha = lit ? 1 : 0.3;
    helicopterSymbol(context, theme, theme.route(route.colour), point, where.track, scale);
    room.take(box);
  }
  context.globalAlpha = 1;
  const lit = placed.filter((entry) => entry.lit);
  const style = { font: theme.font(11, 700), colour: theme.ink };
  if (lit.length <= 12)
    for (const { route, box } of lit) labelBeside(context, view, theme, room, box, route.label, style);
  return placed.map(({ id, box }) => ({ box, target: { helicopter: id } }));
}
