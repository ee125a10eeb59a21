"""Draws benchmark figures as SVG."""

import math
from html import escape

LABELS, PANEL, ROW, TOP = 140, 175, 22, 58
DARK, LIGHT = "#1f5fa8", "#9bbbe0"


def text(x, y, words, style=""):
    return f'<text x="{x:.0f}" y="{y}" {style}>{escape(words)}</text>'


def picture(width, height, title, parts):
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            'font-family="sans-serif" font-size="12" fill="#222">',
            f'<rect width="{width}" height="{height}" fill="white"/>',
            text(10, 20, title, 'font-size="14"'),
            *parts,
            "</svg>\n",
        ]
    )


def bar(left, top, length, colour, height=16):
    return (
        f'<rect x="{left:.0f}" y="{top}" width="{length:.0f}" height="{height}" fill="{colour}"/>'
    )


def bars(panels):
    """A panel of horizontal bars for each {row: value}, each as a share of its greatest."""
    rows = list(next(iter(panels.values())))
    parts = []
    for index, row in enumerate(rows):
        parts.append(text(LABELS - 10, TOP + ROW * index + 12, row, 'text-anchor="end"'))
    for column, (title, values) in enumerate(panels.items()):
        left = LABELS + PANEL * column
        parts.append(text(left, TOP - 10, title, 'font-weight="bold"'))
        for index, row in enumerate(rows):
            share, top = values[row] / max(values.values()), TOP + ROW * index
            length = max(1, share * (PANEL - 50))
            parts.append(bar(left, top, length, DARK if share == 1 else LIGHT))
            parts.append(text(left + length + 4, top + 12, f"{share:.0%}"))
    title = "Speed as a share of the fastest protocol on each model"
    return picture(LABELS + PANEL * len(panels), TOP + ROW * len(rows) + 8, title, parts)


def ratios(panels):
    """Two columns of panels, each of (row, ratio, target). A bar's length is logarithmic."""
    width, parts, bottom = LABELS + 300, [], TOP

    def length(ratio):
        return max(1, 60 * math.log10(ratio / 0.1))

    for index, (title, rows) in enumerate(sorted(panels.items(), key=lambda each: each[0].lower())):
        if index % 2 == 0:
            first = bottom
        left = LABELS + 20 + width * (index % 2)
        parts.append(text(left, first - 10, title, 'font-weight="bold"'))
        for place, (row, ratio, least) in enumerate(rows):
            top = first + ROW * place
            parts.append(text(left - 10, top + 12, row, 'text-anchor="end"'))
            parts.append(bar(left, top, length(ratio), DARK if ratio >= least else LIGHT))
            parts.append(bar(left + length(least), top - 3, 2, "#d9822b", ROW))
            parts.append(text(left + length(max(ratio, least)) + 6, top + 12, f"{ratio:.3g}"))
        bottom = max(bottom, first + ROW * (len(rows) + 2))
    title = "The speed of Tactus over its rival's, on a logarithmic scale. The line is the target."
    return picture(2 * width, bottom - ROW, title, parts)
