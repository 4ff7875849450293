"""Orders, loops and closures agree with networkx, which a plain solve does not load."""

import random
import subprocess
import sys

import networkx as nx
import pytest
from oracle.lines import Facts, random_line

from mmal_core import Arc
from mmal_core.loops import cycle_in, find_loop
from mmal_core.precedence import followers, graph_of, in_order, members, neighbours, ordered_groups, precedence_graph


@pytest.mark.parametrize("seed", range(20))
def test_a_models_precedence_is_the_closure_kept_to_its_tasks(seed):
    line = random_line(seed, 9, 3)
    facts = Facts(line)
    for model in "ABC":
        graph = precedence_graph(line, model)
        assert set(nx.transitive_closure(graph).edges) == facts.before[model]
        assert set(nx.transitive_reduction(graph).edges) == set(graph.edges)


def test_orders_and_loops_of_random_graphs():
    rng = random.Random(1)
    for _ in range(300):
        arcs = [tuple(rng.sample(range(9), 2)) for _ in range(rng.randint(0, 14))]
        graph = graph_of(9, arcs)
        knots = nx.condensation(graph)
        groups = {knot: sorted(nodes) for knot, nodes in knots.nodes(data="members")}
        assert ordered_groups(9, arcs) == [groups[k] for k in nx.lexicographical_topological_sort(knots, groups.get)]
        cycle = cycle_in(arcs)
        assert bool(cycle) != nx.is_directed_acyclic_graph(graph)
        if cycle:
            assert set(cycle) <= set(arcs)
            assert [after for _, after in cycle] == [before for before, _ in cycle[1:] + cycle[:1]]
            continue
        keys = [rng.randint(0, 3) for _ in range(9)]
        assert in_order(neighbours(9, arcs), keys) == list(nx.lexicographical_topological_sort(graph, keys.__getitem__))
        assert [set(members(bits)) for bits in followers(9, arcs)] == [nx.descendants(graph, n) for n in range(9)]


def test_only_a_loop_within_one_model_counts():
    arcs = [Arc("1", "2", ["A"]), Arc("2", "3"), Arc("3", "1", ["B"])]
    assert find_loop(arcs, ["A", "B"]) is None
    loop = find_loop([*arcs, Arc("1", "2", ["B"])], ["A", "B"])
    assert loop.sentence() == "The arcs of model B form a loop: 1 → 2 → 3 → 1." and loop.closing_arc == 2


def test_reading_a_line_and_ordering_it_loads_no_networkx():
    script = (
        "import sys; from mmal_core import read; from mmal_core.precedence import model_arcs, ordered_groups;"
        "ordered_groups(9, model_arcs(read('p9'), ['A'])[0]); sys.exit('networkx' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
