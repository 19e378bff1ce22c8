"""Runs one set of an outside collection of cases: known_answers.py GRDP RUNNER SET."""

import runpy
import sys


def is_covered(name: str, case: dict[str, object]) -> bool:
    """RDP's shaped trees are not built."""
    return name != "rdp" or "tree" not in case


def main(grdp: str, runner_path: str, name: str) -> int:
    runner = runpy.run_path(runner_path)
    folder = runner["CASES"] / name
    cases = [case for case in runner["load"](folder / "cases.jsonl") if is_covered(name, case)]
    faults = [(case["name"], fault) for case in cases if (fault := runner["fault"](grdp, case, folder, 300))]
    for case_name, fault in faults:
        print(f"{case_name}: {fault}")
    print(f"{len(cases) - len(faults)} of {len(cases)} cases hold")
    return int(bool(faults) or not cases)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
