import pytest

from epiloop.reporting.wording.simulate import worth_text
from epiloop.simulation.swabs_worth import SwabsWorth


@pytest.mark.parametrize(
    ("matches", "phrase"),
    [
        ((1100, 1100, 2500), "about 1,100 random tests a day (1,100 by runs above capacity, 2,500"),
        ((2500, None, 2500), "too few to compare safety"),
        ((None, None, None), "No rate from 150 to 20,000"),
    ],
)
def test_the_worth_of_sewage_says_what_it_rests_on(matches, phrase):
    assert phrase in worth_text(SwabsWorth(*matches, 2400, 150, 20_000))
