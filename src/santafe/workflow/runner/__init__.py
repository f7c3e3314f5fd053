"""The processes in which jobs run. None of this changes a result.

Every job goes through `command`, which calls a step and leaves a log (`logs`) and a record
(`records`, `usage`). A step runs a method in a child process (`isolation`), and no process outlives
its run (`orphans`). The rest saves the time that imports take: `launch.sh` hands a job, through
`pipes`, to one of the `workers` of a `warm` process.
"""
