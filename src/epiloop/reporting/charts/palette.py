"""Colours that colour-blind readers can tell apart, after Okabe and Ito (2008).

Colour is never the only signal: pair each with a dash, a shape or a label.
"""

BLUE = "#0072b2"
VERMILION = "#d55e00"
GREEN = "#009e73"
PURPLE = "#cc79a7"
ORANGE = "#e69f00"
SKY = "#56b4e9"

INK = "#1b2430"
GREY = "#5b6675"
GRID = "#e4e8ed"

SERIES = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, INK)
DASHES = ((1, 0), (7, 3), (2, 2), (8, 3, 2, 3), (12, 4), (4, 5), (1, 4))
SHAPES = ("circle", "triangle-up", "square", "diamond", "triangle-down", "cross", "triangle-left")

DIVERGING = ("#08508a", "#7db5da", "#f5f5f2", "#f0a86e", "#a83a00")
"""From falling through flat to rising."""
