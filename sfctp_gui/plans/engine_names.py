"""The engines as settings, results and messages name them."""

ENGINE_NAMES = {
    "cbc": "CBC",
    "highs": "HiGHS",
    "reference": "the paper's model",
    "pattern": "the pattern search",
    "priced": "the priced search",
    "sites": "the site search",
    "mixed": "the mixed-load search",
    "exact": "the exact search",
}
ENGINES = ("auto", *ENGINE_NAMES)
# With larger loads, no single mixed-integer solver's proof is believed.
MOST_STEPS_FOR_ONE_SOLVER = 10**6


def failure_text(engine: str, substitute: str, cause: str = "") -> str:
    """`cause` is a whole sentence that names the engine."""
    failed, other = (ENGINE_NAMES.get(each, "the search") for each in (engine, substitute))
    cause = cause or f"{failed[0].upper()}{failed[1:]} failed; the log has the details."
    return f"{cause} {other[0].upper()}{other[1:]} took over." if substitute else cause


def substitute_for(failed: set[str]) -> str:
    """The engine that takes over, or none. Each of these needs less of the others than the one before."""
    return next((engine for engine in ("highs", "cbc", "exact") if engine not in failed), "")
