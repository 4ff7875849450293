"""The lesson on the Learn page."""

from dashboard.learn.lesson import Lesson
from dashboard.wording.results import figure
from mmal_core import Result, Smoothing


def _answer(mean: Result, takts: Result) -> str:
    return (
        f"With all the weight on J1, J1 is {figure(mean, 'j1')} and J3 is {figure(mean, 'j3')}. With "
        f"all of it on J3, J1 is {figure(takts, 'j1')} and J3 is {figure(takts, 'j3')}. Stations that "
        "are even on average can still wait for each other in every single takt."
    )


LESSON = Lesson(
    "Smoothing",
    "All stations move on together, so each takt lasts as long as its slowest station. How even can the load be?",
    "$T_{mk}$ is the load of model $m$ at station $k$, and $\\bar T_k$ its mean by demand. $t_{wk}$ is the load at "
    "station $k$ in takt $w$.",
    [
        (r"\min\; \omega_1 J_1 + \omega_2 J_2 + \omega_3 J_3", "Weigh three kinds of unevenness."),
        (r"J_1 = \sqrt{\operatorname{mean}_k (\bar T_k - \bar T)^2}", "Across stations."),
        (r"J_2 = \operatorname{mean}_k \sqrt{\operatorname{mean}_m (T_{mk} - \bar T_k)^2}", "Across models."),
        (r"J_3 = \sqrt{\operatorname{mean}_{w,k} (\max_j t_{wj} - t_{wk})^2}", "Across takts."),
    ],
    "p16",
    "On 4 stations, put all the weight on J1 and note J3. Then put all of it on J3. Does an even mean load "
    "give even takts?",
    [Smoothing(stations=4, weights=(1, 0, 0)), Smoothing(stations=4, weights=(0, 0, 1))],
    _answer,
)
