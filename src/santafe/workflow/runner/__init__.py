"""The processes in which jobs run. None of this changes a result.

Every job goes through `command`, which calls a step and leaves a log and a record (`records`). The
rest saves the time that imports take: `launch.sh` hands a job, through `pipes`, to one of the
`workers` of a `warm` process.
"""
