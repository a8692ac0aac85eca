"""`python -m sfctp_gui` is the `sfctp` command."""

import sys

from sfctp_gui.cli import main

sys.exit(main())
