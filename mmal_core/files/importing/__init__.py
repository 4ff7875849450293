"""Understands spreadsheets that were not made for mmal.

bytes → `grids` → `regions` (header and rows) → `roles` (what each column is) → `assembly` (the line's own tables).
Whatever had to be assumed is said in a note; what cannot be told is an error that names the correction.
"""
