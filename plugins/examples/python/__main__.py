"""A plugin that sizes and costs a lined canal. The engine pins one file, so pack this folder into one:

    python3 -m zipapp plugins/examples/python -p /usr/bin/python3 -o canal.pyz
"""

import math
import pkgutil

from costwright_plugin import Method, Refusal, serve


def canal(_variant: str, given: dict[str, float]) -> dict[str, float]:
    width, side_slope = given["bed_width"], given["side_slope"]

    def area(depth: float) -> float:
        return (width + side_slope * depth) * depth

    def perimeter(depth: float) -> float:
        return width + 2 * depth * math.hypot(1, side_slope)

    def capacity(depth: float) -> float:
        """Manning's equation, in metres and seconds."""
        radius = area(depth) / perimeter(depth)
        return area(depth) * math.pow(radius, 2 / 3) * math.sqrt(given["bed_slope"]) / given["manning_n"]

    low, high = 0.0, given["max_depth"]
    if capacity(high) < given["flow"]:
        raise Refusal("the canal would be deeper than max_depth; widen its bed or steepen its slope")
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if capacity(middle) < given["flow"] else (low, middle)
    bank = high + given["freeboard"]
    return {"depth": high, "cut_area": area(bank), "lined_width": perimeter(bank)}


if __name__ == "__main__":
    # This reads from inside the packed file as well as from a folder.
    method_file = pkgutil.get_data("costwright_plugin", "canal.yaml") or b""
    serve("canal", "1.0", [Method("example.canal", method_file, canal)])
