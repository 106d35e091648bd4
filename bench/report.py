"""The benchmark's results, as Markdown tables and a plot of error against time."""
from dataclasses import dataclass, field
from pathlib import Path

import matplotlib.pyplot as plt

from measure import Cost


@dataclass(frozen=True)
class Trial:
    tool: str
    setting: str
    cost: Cost
    error: float


def spell(cost: Cost) -> str:
    return f"{cost.seconds:.3g} s, {cost.megabytes:.0f} MB"


@dataclass
class Report:
    tables: list[str] = field(default_factory=list)
    curves: dict[str, list[Trial]] = field(default_factory=dict)

    def table(self, headings: list[str], rows: list[list[str]]) -> None:
        lines = [headings, ["---"] * len(headings), *rows]
        self.tables.append("".join(f"| {' | '.join(line)} |\n" for line in lines))
        print(self.tables[-1], flush=True)

    def against_peer(self, job: str, trials: list[Trial], peer: Trial) -> None:
        """Each trial with its speed as a multiple of `peer`'s."""
        self.curves[job] = trials
        self.table([job, "Setting", "Cost", "Error", "Speed"],
                   [[trial.tool, trial.setting, spell(trial.cost), f"{100 * trial.error:.2g}%",
                     f"{peer.cost.seconds / trial.cost.seconds:.1f}"] for trial in trials])

    def pairs(self, headings: list[str], rows: dict[str, list[Cost]]) -> None:
        """Two costs to a row, and the second over the first."""
        self.table([*headings, "Time ratio", "Memory ratio"],
                   [[job, spell(a), spell(b), f"{b.seconds / a.seconds:.2f}", f"{b.megabytes / a.megabytes:.1f}"]
                    for job, (a, b) in rows.items()])

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "tables.md").write_text("\n".join(self.tables))
        if not self.curves:
            return
        figure, panels = plt.subplots(1, len(self.curves), figsize=(4.2 * len(self.curves), 4.4), squeeze=False,
                                      layout="constrained")
        for panel, (job, trials) in zip(panels[0], self.curves.items()):
            for tool in dict.fromkeys(trial.tool for trial in trials):
                points = {trial.setting: (trial.cost.seconds, 100 * trial.error)
                          for trial in trials if trial.tool == tool and "AVX2" not in trial.setting}
                panel.loglog(*zip(*points.values()), "o-", label=tool)
                for setting, point in points.items():
                    panel.annotate(setting, point, (3, -11 if setting == "default" else 5), textcoords="offset points",
                                   fontsize=7)
            panel.set(title=job, xlabel="seconds", ylabel="error, %")
            panel.margins(0.3)
            for axis in (panel.xaxis, panel.yaxis):
                axis.set_major_formatter("{x:g}")
            panel.grid(which="both", alpha=0.2)
            panel.legend(fontsize=8, loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, frameon=False)
        figure.savefig(folder / "error_against_time.png", dpi=90)
