"""The times of a series: the rule that they follow, its seasons, and the times that come next.

A `Calendar` is such a rule: a fixed step or whole months (`steps`), or a fixed step with closures
such as weekends (`closures`, `holidays`). `spacing` chooses the one that fits some times best, and
a `Timeline` holds the times with their calendar.
"""
