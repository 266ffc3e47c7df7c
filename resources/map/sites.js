// Sites and their names. Rescue points carry a badge of head counts, or shrink to dots where badges would pile up.

class Sites {
  constructor(scene) {
    Object.assign(this, { scene, marks: [] });
  }

  /** Decides each site's shape and box, and takes that room. */
  layOut(view, room) {
    const { scene } = this;
    const litSites = scene.litSites();
    this.marks = [];
    for (const [id, site] of scene.sites) {
      const point = view.point(scene.positionOf(id));
      if (!view.shows(point, view.margin)) continue;
      const selected = scene.selection.site === id;
      this.marks.push({ id, site, point, selected, lit: selected || !litSites || litSites.has(id) });
    }
    const points = this.marks.filter(({ site }) => site.victims);
    const inView = points.filter(({ point }) => view.shows(point)).length;
    const facilities = this.marks.filter(({ site }) => !site.victims);
    this.dotRadius = clamp(Math.sqrt((view.width * view.height) / (inView || 1)) / 9, 2, 4.5);
    this.symbolScale = facilities.length > 60 || this.dotRadius < 2.6 ? 0.7 : this.dotRadius < 4.5 ? 0.85 : 1;
    for (const mark of facilities) mark.box = boxAround(mark.point, SYMBOL_SIZE * this.symbolScale + 2);

    const urgency = ({ site, selected }) => (selected ? -2 : site.leftBehind ? -1 : (site.victims[0]?.[0] ?? 999));
    const candidates = points.filter(({ lit }) => lit).sort((a, b) => urgency(a) - urgency(b));
    const trial = new Room();
    for (const { box, lit } of facilities) if (lit) trial.take(boxAround([box[0] + box[2] / 2, box[1] + box[3] / 2], 6));
    for (const mark of candidates) {
      mark.box = badgeBox(mark.site, scene.state.levels, mark.point);
      mark.badge = trial.claim(mark.box) || mark.selected;
    }
    const badges = candidates.filter(({ badge }) => badge).length;
    const piled = candidates.length > 30 && (badges < 0.75 * candidates.length || badges * 3500 > view.width * view.height * 1.6);
    for (const mark of points) {
      mark.badge &&= mark.selected || !piled;
      if (!mark.badge) mark.box = boxAround(mark.point, 2 * this.dotRadius + 2);
    }
    const layer = ({ site, lit, badge, selected }) => (selected ? 4 : !lit ? 0 : badge ? 3 : site.victims ? 1 : 2);
    const level = ({ site }) => site.victims?.[0]?.[0] ?? 0;
    this.marks.sort((a, b) => layer(a) - layer(b) || level(b) - level(a));
    for (const { box, lit } of this.marks) if (lit) room.take(box);
  }

  paint(context, theme, room) {
    const { levels } = this.scene.state;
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
  paintNames(context, view, theme, room, wanted) {
    for (const mark of this.marks.toReversed()) {
      const { site, box, selected } = mark;
      if (!mark.lit || mark.named || !wanted(mark)) continue;
      const text = site.leftBehind ? `${site.label}: ${site.leftBehind} left behind` : site.label;
      const font = theme.font(11, site.victims && !selected && !site.leftBehind ? 500 : 700);
      const anchor = selected ? [box[0] - 4, box[1] - 4, box[2] + 8, box[3] + 8] : box;
      mark.named = labelBeside(context, view, theme, room, anchor, text, { font, colour: theme.ink, always: selected });
    }
  }

  /** The topmost site under the point, or else the nearest that is almost under it. */
  markAt(point) {
    const near = this.marks.filter(({ box }) => inBox(point, box, 3));
    const nearest = () => near.sort((a, b) => apart(a.point, point) - apart(b.point, point))[0];
    return near.findLast(({ box, badge, site }) => (badge || !site.victims) && inBox(point, box)) ?? nearest();
  }
}

function ring(context, [left, top, width, height], colour) {
  pill(context, [left - 4, top - 4, width + 8, height + 8], `${colour}44`, colour, 8);
}

/** The helicopters at the time slider's minute. Those at one spot are set side by side. Returns their boxes. */
function paintHelicopters(context, view, theme, scene) {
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
    placed.push({ id, route, where, point, box: boxAround(point, 24), lit: scene.lightsHelicopter(id) });
  }
  for (const { route, where, point, box, lit } of placed.sort((a, b) => a.lit - b.lit)) {
    context.globalAlpha = lit ? 1 : 0.3;
    helicopterSymbol(context, theme, theme.route(route.colour), point, where.track);
    room.take(box);
  }
  context.globalAlpha = 1;
  const lit = placed.filter((entry) => entry.lit);
  const style = { font: theme.font(11, 700), colour: theme.ink };
  if (lit.length <= 12) for (const { route, box } of lit) labelBeside(context, view, theme, room, box, route.label, style);
  return placed.map(({ id, box }) => ({ box, target: { helicopter: id } }));
}
