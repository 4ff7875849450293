"""Understands spreadsheets that were not made for mmal.

bytes → `grids` → `finding` (where tables lie) → `entries` (which rows are tasks) → `roles` (what each column is) →
`evidence` (what speaks for and against that reading) → `sheets` (accept one, or ask) → `assembly` (the line).
Whatever had to be assumed is said in a note. Every reading that is offered can be asked for by `corrections`.
"""
