"""What was dropped, assumed or renormalised on the way from a table to its profiles."""

from collections import defaultdict

_SHOWN = 3  # cases of a note in the warning, unless they were left out


class Notes:
    """Cases by note. `missing` is the largest share of a sample that is no known molecule, and that sample."""

    def __init__(self) -> None:
        self.cases: dict[str, dict[str, None]] = defaultdict(dict)
        self.missing = 0.0, ""

    def add(self, note: str, case: str) -> None:
        """A case counts once."""
        self.cases[note][case] = None

    def message(self, label: str) -> str:
        """The missing share comes first, and all that was left out is named."""
        share, sample = self.missing
        lines = [f"{percent(share)} of {sample} is missing from its profile. " * bool(share) + f"In {label}:"]
        for note, cases in sorted(self.cases.items(), key=lambda entry: not entry[0].startswith("Dropped")):
            shown = list(cases)[: None if note.startswith(("Dropped", "Left out", "Sums", "Cells")) else _SHOWN]
            more = f" and {len(cases) - len(shown)} more" * (len(cases) > len(shown))
            lines.append(f"{note}: {', '.join(shown)}{more}.")
        return "\n  ".join(lines)


def percent(share: float) -> str:
    """To three digits."""
    return f"{float(f'{100 * share:.3g}'):g} %"
