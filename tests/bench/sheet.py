"""Collects the figures of Tactus beside its rivals', and writes them as a page with a plot."""

from collections import defaultdict

import plot

INTRODUCTION = """# Beside the peers

`./dev bench --out docs` writes this page. [Performance](performance.md) gives the workloads, the
method and the machine, and says why targets are missed. A workload's number counts its federates.

![Each ratio of the tables below](peers.svg)
"""


def figure(rate):
    return f"{float(f'{rate:.3g}'):,.0f}"


class Sheet:
    def __init__(self):
        self._tables = defaultdict(list)

    def add(self, table, row, unit, ours, rival, theirs, least):
        self._tables[table].append((row, unit, ours, rival, theirs, least))

    def write(self, folder):
        if not self._tables:
            return
        lines, ratios = [INTRODUCTION], defaultdict(list)
        for title, rows in sorted(self._tables.items(), key=lambda table: table[0].lower()):
            lines += [f"## {title}", ""]
            lines += ["| workload | unit | Tactus | beside | its figure | ratio | target |"]
            lines += ["|---|---|--:|---|--:|--:|--:|"]
            for row, unit, ours, rival, theirs, least in rows:
                ratio = ours / theirs
                verdict = f"{least}" if ratio >= least else f"{least}, missed"
                cells = row, unit, figure(ours), rival, figure(theirs), f"{ratio:.2f}", verdict
                lines.append(f"| {' | '.join(cells)} |")
                ratios[title].append((row.replace("`", ""), ratio, least))
            lines.append("")
        (folder / "peers.md").write_text("\n".join(lines))
        (folder / "peers.svg").write_text(plot.ratios(ratios))
