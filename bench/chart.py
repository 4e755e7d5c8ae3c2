"""Line charts in SVG, a grid of panels with one legend."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#000000"]
# And four of Tol's, for a chart with more lines.
COLOURS += ["#332288", "#999933", "#882255", "#44aa99"]
PANEL_WIDTH, PANEL_HEIGHT = 430, 300
LEFT, RIGHT, TOP, BOTTOM = 62, 20, 36, 52
LEGEND_WIDTH, LEGEND_HEIGHT = 280, 20


@dataclass
class Line:
    name: str
    colour: int
    ys: Sequence[float]
    dashed: bool = False

    def stroke(self) -> str:
        dashes = ' stroke-dasharray="4 4"' if self.dashed else ""
        return (
            f'fill="none" stroke="{COLOURS[self.colour]}" stroke-width="{1.4 if self.dashed else 2}"{dashes}'
        )


@dataclass
class Panel:
    title: str
    x_label: str
    y_label: str
    xs: Sequence[float]
    lines: Sequence[Line]
    logarithmic: bool = False


def text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {more}>{escape(words)}</text>'


def round_ticks(low: float, high: float) -> list[float]:
    power = 10 ** math.floor(math.log10((high - low) / 7))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= 7)
    return [step * at for at in range(math.floor(low / step), math.ceil(high / step) + 1)]


def scale(low: float, high: float, start: float, end: float) -> Callable[[float], float]:
    return lambda value: start + (value - low) / (high - low) * (end - start)


def draw_panel(panel: Panel) -> list[str]:
    values = [y for line in panel.lines for y in line.ys]
    ticks = round_ticks(min(values), max(values))
    up = scale(ticks[0], ticks[-1], PANEL_HEIGHT - BOTTOM, TOP)
    places = [math.log(x) if panel.logarithmic else x for x in panel.xs]
    across = list(map(scale(places[0], places[-1], LEFT + 8, PANEL_WIDTH - RIGHT - 8), places))
    middle = (TOP + PANEL_HEIGHT - BOTTOM) / 2
    parts = [
        text(LEFT, 20, panel.title, "start", 'font-weight="bold"'),
        text((LEFT + PANEL_WIDTH - RIGHT) / 2, PANEL_HEIGHT - 14, panel.x_label),
        text(-middle, 16, panel.y_label, more='transform="rotate(-90)"'),
    ]
    for tick in ticks:
        parts.append(f'<path d="M{LEFT} {up(tick):.1f}H{PANEL_WIDTH - RIGHT}" stroke="#e2e2e2"/>')
        parts.append(text(LEFT - 6, up(tick) + 4, f"{tick:g}", "end"))
    for x, place in zip(panel.xs, across, strict=True):
        parts.append(text(place, PANEL_HEIGHT - BOTTOM + 18, f"{x / 1000:g}k" if x >= 1000 else f"{x:g}"))
    for line in reversed(panel.lines):
        points = " ".join(f"{x:.1f},{up(y):.1f}" for x, y in zip(across, line.ys, strict=True))
        parts.append(f'<polyline points="{points}" {line.stroke()}/>')
    return parts


def write_chart(file: Path, panels: Sequence[Panel]) -> None:
    """Two panels to a row."""
    legend = list({line.name: line for panel in panels for line in panel.lines}.values())
    width, top = 2 * PANEL_WIDTH, (len(panels) + 1) // 2 * PANEL_HEIGHT + 14
    height = top + (len(legend) + 2) // 3 * LEGEND_HEIGHT
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" font-family="sans-serif" font-size="12" fill="#222">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
    ]
    for at, panel in enumerate(panels):
        shift = f"{at % 2 * PANEL_WIDTH} {at // 2 * PANEL_HEIGHT}"
        parts += [f'<g transform="translate({shift})">', *draw_panel(panel), "</g>"]
    for at, line in enumerate(legend):
        x, y = 20 + at % 3 * LEGEND_WIDTH, top + at // 3 * LEGEND_HEIGHT
        parts += [f'<path d="M{x} {y - 4}h28" {line.stroke()}/>', text(x + 34, y, line.name, "start")]
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("\n".join([*parts, "</svg>", ""]))
