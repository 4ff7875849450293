"""A small line that uses every key of format 2."""

from mmal_core import Arc, Line, Model, Task
from mmal_core.plant import Option, Order, Spacing, StationLimit, Worker


def plant_line():
    return Line(
        [Model("A", 3), Model("B")],
        [
            Task("1", {"A": 30, "B": 32}, zone="underbody", uses={"Strain": 4}, work_type="value-adding"),
            Task("2", {"A": 20, "B": 20}, option="Sunroof", uses={"Strain": 2, "Shelf": 1.5}),
            Task("3", {"A": 15}, zone="roof", work_type="waste", option="Tow bar"),
        ],
        [Arc("1", "2")],
        name="Plant",
        cycle_time=60,
        station_names=["Lift", "", "Roof"],
        station_limits=[StationLimit("Strain", [25, 30])],
        options=[Option("Sunroof", {"A": 0.3, "B": 1}), Option("Tow bar", 0.1)],
        orders=[Order("4711", "A", ["Sunroof", "Tow bar"]), Order("4712", "A"), Order("4713", "B", ["Sunroof"])],
        spacing=[Spacing("Sunroof", 1, 3, weight=2), Spacing("B", 1, 2)],
        workers=[Worker("W1", 0.9, {"1": 41}, ["2"]), Worker("W2", {"1": 1.2, "3": 0.5}, absent=True)],
    )
