"""The engines by name."""

from sfctp_gui.solve.engines.cbc.engine import ENGINE as CBC
from sfctp_gui.solve.engines.exact.engine import ENGINE as EXACT
from sfctp_gui.solve.engines.highs.engine import ENGINE as HIGHS
from sfctp_gui.solve.engines.mixed.engine import ENGINE as MIXED
from sfctp_gui.solve.engines.pattern.engine import ENGINE as PATTERN
from sfctp_gui.solve.engines.priced.engine import ENGINE as PRICED
from sfctp_gui.solve.engines.reference.engine import ENGINE as REFERENCE
from sfctp_gui.solve.engines.sites.engine import ENGINE as SITES

LINEUP = {engine.name: engine for engine in (CBC, HIGHS, REFERENCE, PATTERN, PRICED, SITES, MIXED, EXACT)}
