"""Reports. `content` says what is in one; `page`, `pdf`, `slides` and `workbook` each set that in their format."""
