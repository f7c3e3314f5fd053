"""The child processes in which methods run. None of this changes a result.

`isolation` calls a function in a child, so that an error, a crash or a timeout becomes a status.
The child is a fork or, for a method with its own `python` or `threads`, a `guest`. It writes to its
job's log (`logs`), reports what it has used (`usage`), and never outlives its run (`orphans`).
`parallel` shares the series of a collection among the cores, and `tally` counts them.
"""
