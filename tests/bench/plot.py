"""Draws benchmark figures as SVG."""

from html import escape

LABELS, PANEL, ROW, TOP = 140, 175, 22, 58


def text(x, y, words, style=""):
    return f'<text x="{x:.0f}" y="{y}" {style}>{escape(words)}</text>'


def bars(panels):
    """A panel of horizontal bars for each {row: value}, each as a share of its greatest."""
    rows = list(next(iter(panels.values())))
    width, height = LABELS + PANEL * len(panels), TOP + ROW * len(rows) + 8
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="sans-serif" font-size="12" fill="#222">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        text(10, 20, "Speed as a share of the fastest protocol on each model", 'font-size="14"'),
    ]
    for index, row in enumerate(rows):
        parts.append(text(LABELS - 10, TOP + ROW * index + 12, row, 'text-anchor="end"'))
    for column, (title, values) in enumerate(panels.items()):
        left = LABELS + PANEL * column
        parts.append(text(left, TOP - 10, title, 'font-weight="bold"'))
        for index, row in enumerate(rows):
            share, top = values[row] / max(values.values()), TOP + ROW * index
            length = max(1, share * (PANEL - 50))
            colour = "#1f5fa8" if share == 1 else "#9bbbe0"
            parts.append(
                f'<rect x="{left}" y="{top}" width="{length:.0f}" height="16" fill="{colour}"/>'
            )
            parts.append(text(left + length + 4, top + 12, f"{share:.0%}"))
    return "\n".join([*parts, "</svg>\n"])
