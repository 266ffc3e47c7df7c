// Raster tiles over the built-in map. Python hands each one over; where it has none, the built-in map shows through.

const TILE_RETRY_MS = 30000;

class Tiles {
  constructor(app, send) {
    Object.assign(this, { app, send, layer: null, tiles: new Map(), serial: 0 });
    setInterval(() => this.retry(), TILE_RETRY_MS);
  }

  /** `source` is {minZoom, maxZoom, firstZoom, lastZoom}: the zooms it holds, and those at which it is shown. */
  show(source) {
    this.layer?.remove();
    this.layer = null;
    if (!source) return;
    this.layer = L.gridLayer({
      minNativeZoom: source.minZoom,
      maxNativeZoom: source.maxZoom,
      minZoom: source.firstZoom,
      maxZoom: source.lastZoom,
      updateWhenIdle: true,
      updateWhenZooming: false,
      keepBuffer: 1,
    });
    this.layer.createTile = ({ z, x, y }, done) => this.request(z, x, y, done);
    this.layer.on("tileunload tileabort", ({ tile }) => this.drop(tile));
    this.layer.addTo(this.app.map);
  }

  request(z, x, y, done) {
    const holder = element("div", "tile");
    const ticket = (holder.ticket = ++this.serial);
    this.tiles.set(ticket, { holder, done, address: { ticket, z, x, y }, state: "asked" });
    this.send("tile", { ticket, z, x, y });
    return holder;
  }

  drop({ ticket }) {
    if (this.tiles.get(ticket)?.state === "asked") this.send("dropTile", { ticket });
    this.tiles.delete(ticket);
  }

  receive({ ticket, url, retry }) {
    const tile = this.tiles.get(ticket);
    if (!tile) return;
    const settle = (state) => {
      tile.state = state;
      tile.done(null, tile.holder);
      this.app.painter.invalidate("marks");
    };
    if (!url) return settle(retry ? "failed" : "missing");
    Object.assign(element("img", "", tile.holder), {
      onload: () => settle("shown"),
      onerror: () => settle("missing"),
      src: url,
    });
  }

  retry() {
    for (const tile of this.tiles.values()) {
      if (tile.state !== "failed") continue;
      tile.state = "asked";
      this.send("tile", tile.address);
    }
  }

  /** Tiles bring their own town names. */
  covers(point) {
    const shown = [...this.tiles.values()].filter((tile) => tile.state === "shown");
    if (!shown.length) return false;
    const [lon, lat] = this.app.painter.view.position(point);
    const cell = (share, z) => Math.floor(share * 2 ** z);
    const [across, down] = [(unwrap(lon, 0) + 180) / 360, (180 - mercatorY(lat)) / 360];
    return shown.some(({ address: { z, x, y } }) => cell(across, z) === x && cell(down, z) === y);
  }
}
