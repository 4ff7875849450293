"""Reports. `content` says what is in one; `page`, `pdf` and `workbook` each set that in their format."""
