"""A gait as an animated SVG, which any browser plays."""

import math
from collections.abc import Iterable

import numpy as np

from walker.language import Floats
from walker.physics import BODY_RADIUS, FRAME

_SCALE = 100  # Pixels to a leg.
_WIDTH, _MARGIN = 800, 40
_MAX_KEYFRAMES = 5000
_CAMERA_FRAMES = 25
_LEG_COLOURS = ("#d1495b", "#00798c")


def animate(track: Floats) -> str:
    """Draw a track in real time, from a camera that follows the body past a mark every metre."""
    duration = max(len(track) - 1, 1) * FRAME
    points = track[:: math.ceil(len(track) / _MAX_KEYFRAMES)] * (_SCALE, -_SCALE)
    sky = round(max(-points[..., 1].min(), 2 * _SCALE)) + _MARGIN

    def play(element: str, attributes: str, values: Iterable[str]) -> str:
        timing = f'dur="{duration:.2f}s" repeatCount="indefinite"'
        return f'<{element} {attributes} {timing} values="{";".join(values)}"/>'

    def follow(attribute: str, values: Floats) -> str:
        return play("animate", f'attributeName="{attribute}"', (f"{one:.0f}" for one in values))

    def vertex(x: str, y: str, number: int) -> str:
        return follow(x, points[:, number, 0]) + follow(y, points[:, number, 1])

    legs = [
        f'<line stroke="{colour}" stroke-width="6" stroke-linecap="round">'
        f"{vertex('x1', 'y1', 0)}{vertex('x2', 'y2', number)}</line>"
        for number, colour in enumerate(_LEG_COLOURS, start=1)
    ]
    pan = (f"{-x:.0f}" for x in _smoothed(points[:, 0, 0]))
    return "\n".join(
        [
            '<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" text-anchor="middle"'
            f' viewBox="{-_WIDTH // 2} {-sky} {_WIDTH} {sky + _MARGIN}">',
            "<title>The best walker's gait</title>",
            f'<rect x="-50%" y="{-sky}" width="100%" height="{sky}" fill="#eaf4fb"/>',
            f'<rect x="-50%" width="100%" height="{_MARGIN}" fill="#c9b79c"/>',
            "<g>",
            play("animateTransform", 'attributeName="transform" type="translate"', pan),
            *_marks(track[:, 0, 0]),
            *legs,
            f'<circle r="{BODY_RADIUS * _SCALE:.0f}" fill="#30323d">',
            f"{vertex('cx', 'cy', 0)}</circle>",
            "</g></svg>\n",
        ]
    )


def _smoothed(values: Floats) -> Floats:
    padded = np.pad(values, _CAMERA_FRAMES // 2, mode="edge")
    return np.convolve(padded, np.full(_CAMERA_FRAMES, 1 / _CAMERA_FRAMES), mode="valid")


def _marks(distances: Floats) -> list[str]:
    in_view = _WIDTH // _SCALE
    return [
        f'<path d="M{metre * _SCALE} 0v8" stroke="#30323d"/>'
        f'<text x="{metre * _SCALE}" y="28">{metre} m</text>'
        for metre in range(int(distances.min()) - in_view, int(distances.max()) + in_view)
    ]
