"""The contest's second goal: does a model, left to run, behave like the system?

`runs` lets a fitted method run free. `real_data` holds each run against the held-out values, by the
`distances` and by its `fate`, and `board` gathers that for all methods.
"""
