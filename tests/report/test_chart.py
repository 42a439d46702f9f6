from turtlegp.report.chart import convergence
from turtlegp.search import Progress


def test_a_route_is_charted_by_game_time_against_its_first_plan():
    history = [Progress(1, 1, 90, 2_400), Progress(10, 1, 95, 1_800), Progress(100, 1, 80, 1_200)]
    (chart,) = convergence(history, 1_000)
    assert (chart.first, chart.best) == ("2 min 00 s", "1 min 00 s")
    assert (chart.path, chart.baseline) == ("M0 0.0H100.0V50.0H200.0V100.0H300", 0)
    assert chart.marks == [(0, "1"), (100, "10"), (200, "100"), (300, "1k")]


def test_genetic_programming_is_charted_by_dice_and_size():
    charts = convergence([Progress(50, 0.25, 30), Progress(900, 1, 12)], 2_000)
    assert [(chart.first, chart.best) for chart in charts] == [
        ("0.250", "1.000"),
        ("30 nodes", "12 nodes"),
    ]


def test_short_and_long_histories():
    assert convergence([], 0) == []
    (flat,) = convergence([Progress(0, 1, 5, 100)], 0)
    assert flat.baseline == flat.final
    (long,) = convergence([Progress(n, 1, 5, 10**6 - n) for n in range(1, 50_000)], 50_000)
    assert len(long.path) < 6_000
    assert long.path.endswith("V100.0H300")
