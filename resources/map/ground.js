// The built-in map. It comes in sheets, each covering some bounds at some detail; finer ones are laid over coarser.

class Sheet {
  constructor(data, onLoad) {
    Object.assign(this, { bounds: data.bounds, unitDeg: data.unitDeg, pixelDeg: data.pixelDeg, towns: data.towns });
    this.paths = {};
    for (const [name, outlines] of Object.entries(data.outlines)) {
      const path = (this.paths[name] = new Path2D());
      for (const steps of outlines) {
        let [x, y] = steps;
        path.moveTo(x, y);
        for (let index = 2; index < steps.length; index += 2) path.lineTo((x += steps[index]), (y += steps[index + 1]));
      }
    }
    this.relief = data.relief && Object.assign(new Image(), { onload: onLoad, src: data.relief });
  }

  /** What to add to its longitudes for each copy of it that the bounds touch. */
  shiftsInto([west, south, east, north]) {
    const shifts = [];
    if (this.bounds[1] > north || this.bounds[3] < south) return shifts;
    for (let shift = 360 * Math.ceil((west - this.bounds[2]) / 360); this.bounds[0] + shift < east; shift += 360) {
      shifts.push(shift);
    }
    return shifts;
  }

  covers([west, south, east, north]) {
    const shift = 360 * Math.floor((west - this.bounds[0]) / 360);
    const wide = this.bounds[2] - this.bounds[0] >= 360 || east - shift <= this.bounds[2];
    return wide && this.bounds[1] <= south + 1e-3 && this.bounds[3] >= north - 1e-3;
  }

  paint(context, view, theme, shift) {
    const [west, south, east, north] = this.bounds;
    const scale = this.unitDeg * view.pixelsPerDeg;
    const size = [(east - west) / this.unitDeg, (mercatorY(north) - mercatorY(south)) / this.unitDeg];
    const stroke = (name, colour, width) => {
      Object.assign(context, { strokeStyle: colour, lineWidth: width / scale });
      context.stroke(this.paths[name]);
    };
    const fill = (name, colour) => {
      context.fillStyle = colour;
      context.fill(this.paths[name]);
    };
    context.save();
    const [left, top] = view.point([west + shift, north], west + shift);
    context.beginPath();
    context.rect(Math.floor(left), Math.floor(top), Math.ceil(size[0] * scale) + 1, Math.ceil(size[1] * scale) + 1);
    context.clip();
    context.fillStyle = theme.sea;
    context.fill();
    context.transform(scale, 0, 0, scale, left, top);
    stroke("land", theme.shore, view.zoom > 6 ? 2 : 1);
    fill("land", theme.land);
    this.shade(context, view, theme, size);
    stroke("rivers", theme.river, view.zoom > 7.5 ? 1.5 : 1);
    stroke("lakes", theme.shore, 1);
    fill("lakes", theme.sea);
    fill("islands", theme.land);
    stroke("provinces", theme.province, 1);
    stroke("borders", theme.border, view.zoom > 6 ? 1.5 : 0.9);
    context.restore();
  }

  /** The relief is coarse, so it fades as the map closes in. */
  shade(context, view, theme, size) {
    const strength = theme.relief * clamp((12.5 - view.zoom) / 4.5, 0, 1);
    if (!strength || !this.relief?.naturalWidth) return;
    context.save();
    context.clip(this.paths.land);
    Object.assign(context, { globalCompositeOperation: "hard-light", globalAlpha: strength });
    context.drawImage(this.relief, 0, 0, ...size);
    context.restore();
  }
}

class Ground {
  static KEPT = 6;

  constructor(onChange) {
    Object.assign(this, { onChange, backdrop: null, sheets: [], inUse: [] });
  }

  /** The backdrop is a sheet of the whole world, which is always kept. */
  add(data) {
    const sheet = new Sheet(data, this.onChange);
    if (data.backdrop) this.backdrop = sheet;
    else this.sheets = [...this.sheets.slice(1 - Ground.KEPT), sheet];
    this.onChange();
  }

  /** Whether a sheet fills the view at about the right detail. */
  suits(view) {
    const enlargement = (sheet) => sheet.pixelDeg * view.pixelsPerDeg;
    return this.sheets.some((sheet) => sheet.covers(view.bounds()) && Math.abs(Math.log2(enlargement(sheet))) < 0.6);
  }

  paint(context, view, theme) {
    const bounds = view.bounds();
    const usable = this.sheets.filter((sheet) => sheet.pixelDeg * view.pixelsPerDeg > 0.12);
    usable.sort((a, b) => b.pixelDeg - a.pixelDeg);
    if (this.backdrop) usable.unshift(this.backdrop);
    const bottom = usable.findLastIndex((sheet) => sheet.covers(bounds));
    const sharpEnough = bottom >= 0 && usable[bottom].pixelDeg * view.pixelsPerDeg < 1.6;
    this.inUse = usable.slice(Math.max(0, bottom), sharpEnough ? bottom + 1 : undefined);
    for (const sheet of this.inUse)
      for (const shift of sheet.shiftsInto(bounds)) sheet.paint(context, view, theme, shift);
  }

  /** Names the largest towns that there is room for. Returns their names. */
  paintTowns(context, view, theme, room, isCovered) {
    const towns = this.inUse.flatMap((sheet) => sheet.towns).sort((a, b) => b[3] - a[3]);
    const spacing = new Room();
    const named = [];
    for (const [name, lon, lat, population] of towns) {
      const point = view.point([lon, lat]);
      if (!view.shows(point, view.margin) || !spacing.isFree(boxAround(point, 110, 56)) || isCovered(point)) continue;
      const large = population >= 500000;
      const radius = large ? 2.75 : population >= 50000 ? 2 : 1.5;
      if (!room.isFree(boxAround(point, 2 * radius))) continue;
      const style = { font: theme.font(large ? 12 : 10.5, large ? 600 : 400), colour: theme.town };
      if (!labelBeside(context, view, theme, room, boxAround(point, 2 * radius + 2), name, style)) continue;
      disc(context, point, radius, theme.town);
      spacing.take(boxAround(point, 40, 20));
      named.push(name);
    }
    return named;
  }
}
