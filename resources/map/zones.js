// No-fly zones, and the handles that reshape the selected one.

const HANDLE_SPACING = 12;

class Zones {
  constructor(scene) {
    Object.assign(this, { scene, rings: new Map() });
  }

  paint(context, view, theme) {
    this.rings.clear();
    for (const id of this.scene.zones.keys()) {
      const ring = this.scene.ringOf(id);
      const points = view.path([...ring, ring[0]]);
      this.rings.set(id, points);
      const selected = this.scene.selection.zone === id;
      trace(context, points);
      context.closePath();
      Object.assign(context, {
        fillStyle: hatching(context, theme.zone),
        strokeStyle: selected ? theme.accent : theme.zone,
      });
      context.lineWidth = selected ? 2.5 : 1.5;
      context.fill("evenodd");
      context.stroke();
    }
  }

  /** Returns the labels' boxes, by which a selected zone can be moved. */
  paintLabels(context, view, theme, room) {
    const labels = [];
    for (const [id, points] of this.rings) {
      const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]).sort((a, b) => a - b));
      const middle = [(xs[0] + xs.at(-1)) / 2, (ys[0] + ys.at(-1)) / 2];
      const selected = this.scene.selection.zone === id;
      if (!view.shows(middle) || (!selected && xs.at(-1) - xs[0] < 24)) continue;
      const style = { font: theme.font(10.5, 600), colour: theme.zone, centred: true, always: selected };
      const box = labelBeside(context, view, theme, room, boxAround(middle, 0), this.scene.zones.get(id).label, style);
      if (box) labels.push({ box, target: { zone: id, label: true } });
    }
    return labels;
  }

  /** The selected zone's corners, and the middle of each edge, where a drag adds a corner. */
  handles(view) {
    const id = this.scene.selection.zone;
    if (!this.scene.zones.has(id)) return [];
    const points = this.scene.ringOf(id).map((position) => view.point(position));
    const handles = [];
    points.forEach((point, corner) => {
      if (handles.length && points.length > 60 && apart(point, handles.at(-1).point) < HANDLE_SPACING) return;
      const next = points[(corner + 1) % points.length];
      handles.push({ point, target: { zone: id, corner } });
      if (apart(point, next) > 3 * HANDLE_SPACING) {
        handles.push({ point: along(point, next, 0.5), target: { zone: id, corner: corner + 1, adds: true } });
      }
    });
    return handles.filter(({ point }) => view.shows(point, view.margin));
  }

  paintHandles(context, view, theme) {
    for (const { point, target } of this.handles(view)) {
      if (target.adds) disc(context, point, 3, theme.accent, theme.paper);
      else pill(context, boxAround(point, 8), theme.paper, theme.accent, 1);
    }
  }

  zoneAt(point) {
    return [...this.rings].findLast(([, ring]) => insideRing(point, ring))?.[0];
  }
}

function hatching(context, colour) {
  const tile = Object.assign(document.createElement("canvas"), { width: 8, height: 8 });
  const pen = tile.getContext("2d");
  Object.assign(pen, { fillStyle: `${colour}14`, strokeStyle: `${colour}66` });
  pen.fillRect(0, 0, 8, 8);
  pen.stroke(new Path2D("M-1 9L9-1M-1 1L1-1M7 9L9 7"));
  return context.createPattern(tile, "repeat");
}
