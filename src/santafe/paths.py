"""Where the workflow, the built-in config and the reference run are."""

from pathlib import Path

PACKAGE = Path(__file__).parent
# A wheel carries these files inside the package. A checkout has them at its top.
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
DEFAULT_CONFIG = ROOT / "config" / "config.yaml"
REFERENCE = ROOT / "results" / "reference"
RECORDS = DEFAULT_CONFIG.with_name("records.yaml")
CHAOS = DEFAULT_CONFIG.with_name("chaos.yaml")
RIVALS = DEFAULT_CONFIG.with_name("rivals.yaml")
