"""The paper's claims in words."""

from epiloop.planning.reproduction.results import PaperResults
from epiloop.planning.reproduction.verdicts import VERDICT_RULE

CLAIM_HEADERS = ("Claim", "The paper", "Measured", "Verdict")


def claims_headline(result: PaperResults) -> str:
    verdicts = [claim.verdict for claim in result.claims]
    return (
        f"Of {len(verdicts)} claims of the paper, {verdicts.count('holds')} hold, "
        f"{verdicts.count('roughly')} hold roughly and {verdicts.count('does not hold')} do not."
    )


def claims_method(result: PaperResults) -> str:
    return f"Measured by simulation, with {result.runs:,} runs for most points. {VERDICT_RULE}"
