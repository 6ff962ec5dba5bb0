"""The black box of mga.py: capacities in, yearly cost out, one design on each line."""

import json
import sys
from pathlib import Path

import highspy


def main() -> None:
    folder, highs = Path(sys.argv[1]), highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(folder / "network.lp"))
    columns = [highs.getColByName(name)[1] for name in json.loads((folder / "columns.json").read_text()).values()]
    for line in sys.stdin:
        for column, size in zip(columns, map(float, line.split()), strict=True):
            highs.changeColBounds(column, size, size)
        highs.run()
        print(highs.getObjectiveValue(), flush=True)


if __name__ == "__main__":
    main()
