"""Dresses a known line in the quirks of real spreadsheets, and judges what the importer makes of the file.

Nothing here uses the importer's word lists: the headers are whole phrases, some in languages that it does not know.
"""
