"""The report's sections. Each is a module and a template of the same name, in this folder.

The module has a function `section(results)`. It returns a `Section`, or None if the run has nothing
to show there. The template gets the section's values, the fields of `Results`, and as `show` the
macros of page/parts.html.
"""

# In the order of the page. The first is its header.
SECTIONS = [
    "opening",
    "problems",
    "leaderboards",
    "collections",
    "explorer",
    "long_runs",
    "replication",
    "data",
    "methods",
    "glossary",
    "citing",
    "about",
]
