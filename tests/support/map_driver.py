"""Works the real map page as a user does: with mouse and key events, at positions on the Earth.

    driver = MapDriver(qtbot, pane)     # the pane must be on screen; starts it and waits until it is ready
    driver.go_to((120.7, 28.0))
    pane.set_tool("hospital")
    driver.click((120.7, 28.1))

Each action returns once the document has taken it in and the map has drawn the result.
"""

import json

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

PATIENCE_MS = 60_000
LEFT, RIGHT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
NO_KEYS = Qt.KeyboardModifier.NoModifier

_COUNT_EVENTS = """window.seen ??= (() => {
  const seen = { mouseup: 0, keyup: 0, dblclick: 0, at: null };
  for (const name of ["mouseup", "keyup", "dblclick"]) addEventListener(name, () => seen[name]++, true);
  addEventListener("mousemove", (event) => (seen.at = [event.clientX, event.clientY]), true);
  return seen;
})()"""


class PageDriver:
    """For any view that shows a map page: the window's, or an exported file."""

    def __init__(self, qtbot, view=None):
        self.qtbot, self._view = qtbot, view

    @property
    def view(self):
        return self._view

    def js(self, expression):
        """The value of a JavaScript expression. The map is `heliMap`."""
        script = (
            f"(() => {{ try {{ return JSON.stringify([{expression}]); }} catch (e) {{ return '!' + e.stack; }} }})()"
        )
        with self.qtbot.waitCallback(timeout=PATIENCE_MS) as callback:
            self.view.page().runJavaScript(script, 0, callback)
        answer = callback.args[0]
        assert answer and not answer.startswith("!"), f"{expression}: {answer}"
        return json.loads(answer)[0]

    def wait_for(self, expression):
        self.qtbot.waitUntil(lambda: bool(self.js(expression)), timeout=PATIENCE_MS)

    def settle(self):
        self.wait_for("window.heliMap && !heliMap.painter.frame && !heliMap.painter.zooming")

    def point(self, position):
        """Where (lon, lat) is in the page. Fails if it is out of view or under a control."""
        self.settle()
        x, y, free = self.js(
            f"""((point, {{left, top}}) => {{
              const [x, y] = [Math.round(point[0] + left), Math.round(point[1] + top)];
              const found = document.elementFromPoint(x, y);
              return [x, y, !!found?.closest(".leaflet-container") && !found.closest(".over")];
            }})(heliMap.painter.view.point({json.dumps(position)}),
                heliMap.map.getContainer().getBoundingClientRect())"""
        )
        assert free, f"{position} is at {x}, {y}: out of view, or under a control"
        return QPoint(x, y)

    def middle_of(self, selector):
        """The middle of an element of the page."""
        box = self.js(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect()")
        return QPoint(round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2))

    def hover(self, where):
        """`where` is (lon, lat) or a QPoint, here and below."""
        point = where if isinstance(where, QPoint) else self.point(where)
        self.settle()
        if self.js(_COUNT_EVENTS)["at"] != [point.x(), point.y()]:
            self._move(point, NO_BUTTON)
        return point

    def click(self, where, button=LEFT):
        point = self.hover(where)
        self._await("mouseup", lambda: QTest.mouseClick(self._input, button, NO_KEYS, point))

    def double_click(self, where):
        point = self.hover(where)
        kinds = (QEvent.Type.MouseButtonPress, LEFT), (QEvent.Type.MouseButtonRelease, NO_BUTTON)
        self._await("dblclick", lambda: [self._send(kind, point, LEFT, held) for kind, held in 2 * kinds])

    def drag(self, start, end, before_release=None):
        end = end if isinstance(end, QPoint) else self.point(end)
        start = self.hover(start)
        QTest.mousePress(self._input, LEFT, NO_KEYS, start)
        self._move((start + end) / 2, LEFT)
        self._move(end, LEFT)
        if before_release:
            before_release()
        self._await("mouseup", lambda: QTest.mouseRelease(self._input, LEFT, NO_KEYS, end))

    def press(self, key):
        self.js(_COUNT_EVENTS)
        self.view.setFocus()
        self._await("keyup", lambda: QTest.keyClick(self._input, key))

    def pixel(self, where):
        """The colour on screen."""
        point = where if isinstance(where, QPoint) else self.point(where)
        image = self.view.grab().toImage()
        return image.pixelColor(point * image.devicePixelRatio())

    @property
    def _input(self):
        return self.view.focusProxy()

    def _send(self, kind, point, button, held):
        """For what QTest does not do: it spaces its clicks apart, and moves the real pointer."""
        place = QPointF(point)
        event = QMouseEvent(kind, place, self._input.mapToGlobal(place), button, held, NO_KEYS)
        QApplication.sendEvent(self._input, event)

    def _move(self, point, held):
        self._send(QEvent.Type.MouseMove, point, NO_BUTTON, held)
        self.wait_for(f"String(seen.at) === '{point.x()},{point.y()}'")

    def _await(self, event, act):
        before = self.js(f"seen.{event}")
        act()
        self.wait_for(f"seen.{event} > {before}")
        self.settle()


class MapDriver(PageDriver):
    def __init__(self, qtbot, pane):
        super().__init__(qtbot)
        self.pane = pane
        self._echoes = []
        pane.channel.on(echo=lambda: self._echoes.append(True))
        pane.start()
        self.wait_until_ready()

    @property
    def view(self):
        return self.pane.surface.view

    def wait_until_ready(self):
        self.qtbot.waitUntil(lambda: self.pane.is_ready or bool(self.pane.surface.failure), timeout=PATIENCE_MS)
        assert not self.pane.surface.failure
        self.settle()

    def settle(self):
        """Wait until the page's messages have arrived, and it has drawn the document as it now is."""
        self._echoes.clear()
        self.js("heliMap.host.send('echo')")
        self.qtbot.waitUntil(lambda: bool(self._echoes) and self.pane.feed.is_drawn, timeout=PATIENCE_MS)
        self.wait_for("!heliMap.painter.frame && !heliMap.painter.zooming && !heliMap.host.wanted")

    def go_to(self, position, zoom=9):
        """At zoom 9 a degree of longitude is 364 pixels."""
        self.pane.feed.order(view={"at": position, "zoom": zoom})
        self.settle()

    def place(self, kind, position):
        self.pane.set_tool(kind)
        self.click(position)

    def context_menu(self, where):
        self.click(where, RIGHT)

        def shown():
            return [menu for menu in self.pane.findChildren(QMenu) if menu.isVisible()]

        self.qtbot.waitUntil(lambda: bool(shown()), timeout=PATIENCE_MS)
        return shown()[0]

    def choose(self, where, text):
        """Right-click, and take the entry that starts with `text`."""
        menu = self.context_menu(where)
        action = next(action for action in menu.actions() if action.text().replace("&", "").startswith(text))
        menu.close()
        action.trigger()
        self.settle()

    def sites(self):
        """What the page holds, by id: kind, label, at, victims, leftBehind, broken and so on."""
        self.settle()
        return dict(self.js("[...heliMap.scene.sites]"))

    def routes(self):
        """By helicopter id. Each leg is [trip, from, to, turning points, flown]."""
        self.settle()
        return dict(self.js("[...heliMap.scene.routes]"))

    def looking_at(self):
        """(lon, lat, zoom)."""
        self.settle()
        return tuple(self.js("[heliMap.map.getCenter().lng, heliMap.map.getCenter().lat, heliMap.map.getZoom()]"))
