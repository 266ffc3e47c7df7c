// Projection and plane geometry. Positions are [lon, lat]; points are [x, y] in pixels of the map's container.

const RAD = Math.PI / 180;
const MAX_LAT = 85.0511;

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const unwrap = (lon, near) => lon - 360 * Math.round((lon - near) / 360);
const mercatorY = (lat) => Math.asinh(Math.tan(clamp(lat, -MAX_LAT, MAX_LAT) * RAD)) / RAD;
const mercatorLat = (y) => clamp(Math.atan(Math.sinh(y * RAD)) / RAD, -MAX_LAT, MAX_LAT);
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const along = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];

/** What the map shows at one moment. Drawing runs `margin` past each edge, so that a pan uncovers no blank. */
class View {
  constructor(map, margin) {
    const size = map.getSize();
    const centre = map.containerPointToLatLng(size.divideBy(2));
    Object.assign(this, { width: size.x, height: size.y, margin, zoom: map.getZoom() });
    this.lon = centre.lng;
    this.y = mercatorY(centre.lat);
    this.pixelsPerDeg = (256 * 2 ** this.zoom) / 360;
  }

  point([lon, lat], nearLon = this.lon) {
    return [
      (unwrap(lon, nearLon) - this.lon) * this.pixelsPerDeg + this.width / 2,
      (this.y - mercatorY(lat)) * this.pixelsPerDeg + this.height / 2,
    ];
  }

  position([x, y]) {
    return [
      this.lon + (x - this.width / 2) / this.pixelsPerDeg,
      mercatorLat(this.y - (y - this.height / 2) / this.pixelsPerDeg),
    ];
  }

  /** [west, south, east, north] */
  bounds(margin = this.margin) {
    return [...this.position([-margin, this.height + margin]), ...this.position([this.width + margin, -margin])];
  }

  shows([x, y], margin = 0) {
    return x >= -margin && y >= -margin && x <= this.width + margin && y <= this.height + margin;
  }

  /** Legs and zone edges are straight in longitude and latitude, which close up is a curve on this map. */
  path(positions) {
    let last = [unwrap(positions[0][0], this.lon), positions[0][1]];
    const points = [this.point(last)];
    for (const [lon, lat] of positions.slice(1)) {
      const next = [unwrap(lon, last[0]), lat];
      const bulge = (next[0] - last[0]) * (lat - last[1]) * Math.tan(clamp(lat, -80, 80) * RAD) * RAD;
      const steps = clamp(Math.ceil(Math.sqrt((Math.abs(bulge) * this.pixelsPerDeg) / 12)), 1, 64);
      for (let step = 1; step <= steps; step++) {
        const position = along(last, next, step / steps);
        points.push(this.point(position, position[0]));
      }
      last = next;
    }
    return points;
  }

  /** The part of a segment that is in view, or null. */
  clip(a, b, margin = this.margin) {
    let enter = 0;
    let leave = 1;
    for (const [axis, size] of [this.width, this.height].entries()) {
      const step = b[axis] - a[axis] || 1e-9;
      const first = (-margin - a[axis]) / step;
      const second = (size + margin - a[axis]) / step;
      enter = Math.max(enter, Math.min(first, second));
      leave = Math.min(leave, Math.max(first, second));
    }
    return enter < leave ? [along(a, b, enter), along(a, b, leave)] : null;
  }
}

function distanceToSegment(point, a, b) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy || 1);
  return apart(point, along(a, b, clamp(share, 0, 1)));
}

function insideRing([x, y], ring) {
  let inside = false;
  ring.forEach((a, index) => {
    const b = ring.at(index - 1);
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
  });
  return inside;
}

/** Keeps labels off each other. Boxes are [left, top, width, height]. */
class Room {
  static CELL = 48;

  /** What is taken `under` it is taken here too. */
  constructor(under = null) {
    Object.assign(this, { under, cells: new Map() });
  }

  keys([left, top, width, height]) {
    const keys = [];
    for (let column = Math.floor(left / Room.CELL); column * Room.CELL <= left + width; column++) {
      for (let row = Math.floor(top / Room.CELL); row * Room.CELL <= top + height; row++)
        keys.push(column * 4096 + row);
    }
    return keys;
  }

  isFree(box, except = null) {
    const overlaps = (other) =>
      other !== except &&
      box[0] < other[0] + other[2] &&
      other[0] < box[0] + box[2] &&
      box[1] < other[1] + other[3] &&
      other[1] < box[1] + box[3];
    return !this.keys(box).some((key) => this.cells.get(key)?.some(overlaps)) && (this.under?.isFree(box) ?? true);
  }

  take(box) {
    for (const key of this.keys(box)) {
      if (!this.cells.has(key)) this.cells.set(key, []);
      this.cells.get(key).push(box);
    }
  }

  /** Takes the box if it is free. */
  claim(box) {
    const free = this.isFree(box);
    if (free) this.take(box);
    return free;
  }
}

const boxAround = ([x, y], width, height = width) => [x - width / 2, y - height / 2, width, height];
const inBox = ([x, y], [left, top, width, height], slack = 0) =>
  x >= left - slack && y >= top - slack && x <= left + width + slack && y <= top + height + slack;
