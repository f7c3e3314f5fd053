"""The reader of users' files. Start at `series.py`, which runs these steps in order.

1. From a file to a `Table` of text cells (`formats`). Text is split into rows (`cells`), the rows
   of data are told from titles and notes (`body`, `typical_row`), and the columns get their names
   (`header`). Other formats have a module each (`workbook`, `arrays`, `tsf`).
2. If time runs across the columns, the table is reshaped to one value a row (`wide`).
3. The columns of times are found and read (`time_columns`). They hold dates (`dates`), dates split
   over several columns (`date_parts`), or numbers (`numeric_times`).
4. If the table holds several series, the wanted rows are chosen (`ids`).
5. The column of values becomes numbers, with NaN where one is missing (`numbers`, `values`).
6. The rows are put on a regular calendar, so that gaps show (`grid`).

Whatever a step guesses or skips, it says in `Table.notices`. What it cannot decide, it refuses
with an `InputError` that names the option to set.
"""
