"""Draws one junction of a recorded run as a GIF. The README's is made by:

    hier run grid:2x2 --transport direct --duration 150 --set demand.rate=200 --out runs/film
    .venv/bin/python tools/junction_animation.py runs/film docs/images/junction.gif --begin 80

A bag holds one position a second. The frames between them are interpolated.
"""

from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from pandas import DataFrame
from PIL import Image, ImageColor, ImageDraw, ImageFont

from hier_analysis import open_run
from hier_analysis.colours import LIGHTS, THINGS
from hier_common.roadmap import Junction, Point, RoadMap

SIZE = (760, 380)  # px
SCALE = 4.0  # px per m
OVERSAMPLING = 3  # drawn this much larger and then shrunk, for smooth edges
FRAMES_PER_SECOND = 4  # of simulated time
SPEED_UP = 3
CAR_WIDTH = 1.9  # m
PAPER, INK = "#ffffff", "#222222"
SHADES = 5  # in the palette, between each colour and each of the two backgrounds


class Car(NamedTuple):
    """Where a vehicle's front bumper is, and which way it points."""

    x: float
    y: float
    heading: float
    cav: bool


class Canvas:
    """A picture whose coordinates are the network's metres, centred on a junction."""

    def __init__(self, centre: Point, image: Image.Image) -> None:
        self._centre, self.image = centre, image
        self._draw = ImageDraw.Draw(image)

    def line(self, points: Sequence[Point], width: float, colour: str) -> None:
        """A line of `width` metres."""
        scale, (x0, y0) = SCALE * OVERSAMPLING, self._centre
        across, down = self.image.width / 2, self.image.height / 2
        pixels = [(across + (x - x0) * scale, down - (y - y0) * scale) for x, y in points]
        self._draw.line(pixels, colour, round(width * scale), joint="curve")

    def caption(self, row: int, text: str, colour: str) -> None:
        """A line of text in the top left corner."""
        place = (16 * OVERSAMPLING, (14 + 24 * row) * OVERSAMPLING)
        self._draw.text(place, text, colour, ImageFont.load_default(17 * OVERSAMPLING))


def draw_roads(roadmap: RoadMap, junction: Junction) -> Image.Image:
    """What all frames share."""
    size = (SIZE[0] * OVERSAMPLING, SIZE[1] * OVERSAMPLING)
    canvas = Canvas(junction.position, Image.new("RGB", size, PAPER))
    for name, lane in roadmap.lanes.items():
        marking = -0.1 if name.startswith(":") else 0.25  # none inside a junction
        canvas.line(lane.shape, lane.width - marking, THINGS["road"])
    canvas.caption(0, "Automated vehicle (CAV)", THINGS["cav"])
    canvas.caption(1, "Human driver", THINGS["human"])
    return canvas.image


def draw_signals(canvas: Canvas, roadmap: RoadMap, junction: Junction, state: str) -> None:
    """A bar across each lane at its stop line, in the most permissive colour of its signals."""
    for number, zone_lane in enumerate(junction.lanes[: junction.stop_lanes]):
        shown = {state[m.signal] for m in junction.movements if m.lane == number}
        colour = next((LIGHTS[letter] for letter in "Ggy" if letter in shown), LIGHTS["r"])
        lane = roadmap.lanes[zone_lane.id]
        before, end = np.array(lane.shape[-2:])
        beyond = end + 1.5 * (end - before) / np.linalg.norm(end - before)
        canvas.line([tuple(end), tuple(beyond)], lane.width, colour)


def cars_at(time: float, trajectories: DataFrame) -> Iterator[Car]:
    """Every vehicle that was recorded both before and after `time`."""
    near = trajectories[(trajectories.time_s - time).abs() <= 1]
    for _, rows in near.groupby("vehicle"):
        if rows.time_s.min() <= time <= rows.time_s.max():
            columns = rows.x_m, rows.y_m, np.unwrap(rows.heading_rad)
            x, y, heading = (float(np.interp(time, rows.time_s, values)) for values in columns)
            yield Car(x=x, y=y, heading=heading, cav=bool(rows.cav.iloc[0]))


def palette() -> Image.Image:
    """A few fixed colours. They keep the file small, and the frames free of flicker."""
    colours = [INK, PAPER, THINGS["cav"], THINGS["human"], *LIGHTS.values()]
    entries = [
        np.linspace(ImageColor.getrgb(colour), ImageColor.getrgb(ground), SHADES)
        for colour in colours
        for ground in (PAPER, THINGS["road"])
    ]
    image = Image.new("P", (1, 1))
    image.putpalette(np.unique(np.vstack(entries).astype(np.uint8), axis=0).tobytes())
    return image


def frames(folder: Path, name: str | None, begin: float, end: float) -> Iterator[Image.Image]:
    """The pictures of the junction with that ID, or else of the first."""
    run = open_run(folder)
    name = name or run.roadmap.junctions[0].id
    timings, trajectories = run.signal_timings(name), run.trajectories(begin=begin - 1, end=end + 1)
    junction = next(junction for junction in run.roadmap.junctions if junction.id == name)
    roads, colours = draw_roads(run.roadmap, junction), palette()
    length = run.settings.drivers.length
    for time in np.arange(begin, end, 1 / FRAMES_PER_SECOND):
        canvas = Canvas(junction.position, roads.copy())
        draw_signals(canvas, run.roadmap, junction, timings[timings.start_s <= time].state.iloc[-1])
        for car in cars_at(time, trajectories):
            rear = (car.x - length * np.cos(car.heading), car.y - length * np.sin(car.heading))
            canvas.line([(car.x, car.y), rear], CAR_WIDTH, THINGS["cav" if car.cav else "human"])
        canvas.caption(3, f"{int(time)} s, played {SPEED_UP} times as fast", INK)
        yield canvas.image.reduce(OVERSAMPLING).quantize(palette=colours, dither=Image.Dither.NONE)


def main() -> None:
    """Read the command line, and write the file."""
    parser = ArgumentParser(description="Draw one junction of a recorded run as a GIF.")
    parser.add_argument("run", type=Path)
    parser.add_argument("gif", type=Path)
    parser.add_argument("--junction", metavar="ID", help="default: the first")
    parser.add_argument("--begin", type=float, required=True, help="simulation time, in s")
    parser.add_argument("--seconds", type=float, default=50.0, help="simulated (default: 50)")
    args = parser.parse_args()
    first, *rest = frames(args.run, args.junction, args.begin, args.begin + args.seconds)
    pause = round(1000 / (FRAMES_PER_SECOND * SPEED_UP))  # ms
    first.save(args.gif, save_all=True, append_images=rest, duration=pause, loop=0)


if __name__ == "__main__":
    main()
