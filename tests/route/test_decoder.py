import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from support.routes import WOOLS, left_by, noise, worksite_of
from turtlegp.route.construct.decoder import Decoder
from turtlegp.route.construct.priorities import Priorities


@settings(max_examples=40)
@given(
    seed=st.integers(0, 999),
    fill=st.floats(0.02, 1),
    materials=st.sampled_from([1, 20]),
    width=st.sampled_from([1, 8]),
    weights=st.tuples(*[st.floats(-3, 3)] * len(Priorities())),
)
def test_any_priorities_give_an_exact_route(seed, fill, materials, width, weights):
    worksite = worksite_of(noise(seed, fill=fill, blocks=WOOLS[:materials]))
    assert not left_by(worksite, Decoder(worksite).decode(Priorities(*weights), width))


def test_a_wider_beam_finds_a_shorter_route():
    decoder = Decoder(worksite_of(noise(1, (10, 6, 10))))
    greedy, wide = (np.concatenate(decoder.decode(Priorities(), width)) for width in (1, 32))
    assert len(wide) < len(greedy)


def test_a_solid_block_takes_nearly_three_blocks_a_step_and_a_leg_for_sixteen_stacks():
    worksite = worksite_of(noise(0, (30, 6, 8), fill=1))
    legs = Decoder(worksite).decode(Priorities(), 16)
    assert len(legs) == 2
    assert 30 * 6 * 8 / sum(map(len, legs)) > 2


def test_far_apart_blocks_are_all_found():
    worksite = worksite_of(dict.fromkeys([(0, 0, 0), (90, 0, 0), (0, 40, 70)], "stone"))
    assert not left_by(worksite, Decoder(worksite).decode(Priorities(), 4))
